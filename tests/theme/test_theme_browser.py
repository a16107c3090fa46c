"""The theme in Chromium, under a base path and a strict Content Security Policy."""

import json

import pytest

from tests.helpers.browser import PHONE
from tests.helpers.theme_site import POLICY, build_theme_site

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "resultTypes": ["violations"]}
EVERY_KIND = [
    "index", "guide/tour", "guide/tabs", "guide/zones", "guide/compat", "guide/ar", "guide/toc", "api/Crane",
    "api/Harbour.Cargo", "api/page", "api/t", "api/rest", "Plan.schema", "settings", "learn/index", "learn/check",
    "learn/faq", "learn/landing", "learn/tutorial", "no/such/page",
]  # fmt: skip


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return build_theme_site(tmp_path_factory.mktemp("theme"))


@pytest.fixture
def root(folder, static_host):
    return static_host(folder, "/docs/", POLICY)


def shown(page, selector):
    return page.locator(selector).filter(visible=True).all_inner_texts()


def background(page):
    return page.evaluate("getComputedStyle(document.body).backgroundColor")


def violations(page):
    from axe_playwright_python.sync_playwright import Axe

    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate("options => axe.run(options)", WCAG)["violations"]
    return [
        (page.url, each["id"], node["html"], node["failureSummary"]) for each in found for node in each["nodes"]
    ]


def test_every_kind_of_page_is_accessible_fits_a_phone_and_keeps_to_itself(browse, root):
    page, faults = browse(reduced_motion="reduce"), []
    desktop = page.viewport_size
    for name in EVERY_KIND:
        page.set_viewport_size(desktop)
        page.emulate_media(color_scheme="light")
        page.goto(f"{root}{name}.html")
        page.evaluate(
            "document.querySelectorAll('main details, .db-choice input').forEach(e => e.open = e.checked = true)"
        )
        faults += violations(page)
        page.set_viewport_size(PHONE)
        page.emulate_media(color_scheme="dark")
        page.wait_for_selector("[data-theme=dark]")
        faults += violations(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], name
    assert (faults, page.refused) == ([], [])


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_what_opens_is_accessible(browse, root, scheme):
    page = browse(f"{root}guide/tabs.html", color_scheme=scheme)
    page.click(".db-navbar summary")
    faults = violations(page)
    page.keyboard.press("/")
    page.keyboard.type("tides")
    page.wait_for_selector(".db-search a")
    faults += violations(page)
    page.keyboard.press("Escape")
    page.set_viewport_size(PHONE)
    page.get_by_role("button", name="Contents").click()
    assert faults + violations(page) == []


@pytest.mark.parametrize("scripts", [True, False])
def test_navigation_works_from_files_with_or_without_scripts(browse, folder, scripts):
    page = browse((folder / "index.html").as_uri(), java_script_enabled=scripts)
    page.click(".db-navbar summary")
    page.get_by_role("link", name="Questions").click()
    page.get_by_role("link", name="Guide", exact=True).click()
    page.get_by_role("link", name="Next").click()
    page.wait_for_url("**/tabs.html")
    assert len(shown(page, "[role=tabpanel]")) == (2 if scripts else 4)
    page.set_viewport_size(PHONE)
    assert not page.locator(".db-sidebar").is_visible()
    page.get_by_role("button", name="Contents").click()
    page.get_by_label("Advanced").click()
    page.get_by_role("link", name="Support").click()
    page.wait_for_url("**/compat.html")
    assert shown(page, ".db-breadcrumbs li") == ["Guide", "Advanced"]


def test_the_404_page_leads_home_from_any_depth(browse, root):
    page = browse(f"{root}a/b/c")
    page.get_by_role("link", name="Go to the home page").click()
    page.wait_for_url(f"{root}index.html")
    assert page.inner_text("h1") == "Harbour"


def test_a_dropdown_closes_like_a_menu(browse, root):
    page = browse(f"{root}index.html")
    for close in (lambda: page.keyboard.press("Escape"), lambda: page.click("h1")):
        page.click(".db-navbar summary")
        assert shown(page, ".db-navbar details a") == ["Training", "Questions"]
        close()
        assert shown(page, ".db-navbar details a") == []


def test_tabs_stay_in_step_and_are_remembered(browse, root):
    page = browse(f"{root}guide/tabs.html")
    assert shown(page, ".db-outline a") == ["Second"]
    page.get_by_role("tab", name="Linux").first.press("ArrowRight")
    assert shown(page, "[role=tabpanel] p") == ["Window one.", "Window two."]
    page.goto(f"{root}guide/diagram.html")
    assert shown(page, "[role=tab][aria-selected=true]") == ["Windows"]
    page.goto(f"{root}guide/tabs.html?tabs=linux")
    assert shown(page, "[role=tabpanel] p") == ["Penguin one.", "Penguin two."]
    page.goto(f"{root}guide/tabs.html#registry")
    assert page.locator("#registry").is_visible()
    page.emulate_media(media="print", color_scheme="dark")
    assert (len(shown(page, "[role=tabpanel] p")), shown(page, "nav, header")) == (4, [])
    assert background(page) == "rgb(255, 255, 255)"


def test_a_reload_keeps_the_readers_place(browse, root):
    page = browse(f"{root}guide/tabs.html?tabs=linux", viewport={"width": 1360, "height": 320})
    page.get_by_role("tab", name="Windows").first.click()
    page.get_by_text("Languages").click()
    page.get_by_label("Advanced").click()
    place = "[scrollY, document.querySelector('.db-entries').scrollTop]"
    page.evaluate("scrollTo(0, 700), document.querySelector('.db-entries').scrollTop = 90")
    entries = shown(page, ".db-sidebar a")
    page.reload()
    page.wait_for_function("() => scrollY > 0")
    assert (page.evaluate(place), shown(page, ".db-sidebar a")) == ([700, 90], entries)
    assert shown(page, "[role=tabpanel] p") == ["Window one.", "Window two."]
    page.fill(".db-filter input", "PANEL")
    page.reload()
    assert shown(page, ".db-sidebar a") == ["Tabs"]
    page.fill(".db-filter input", "nothing")
    assert shown(page, ".db-filter p") == ["No title matches."]
    page.fill(".db-filter input", "")
    assert shown(page, ".db-sidebar a") == entries


@pytest.mark.parametrize("has_toc", [True, False])
def test_a_large_sidebar_unfolds_and_filters_what_the_page_leaves_out(site, browse, static_host, has_toc):
    built = site("-- index.md --\n# Home\n")
    groups = {f"g{group}": [f"{group}-{number}" for number in range(50)] for group in range(3)}
    for group, names in groups.items():
        for name in names:
            built.write(f"{group}/{name}.md", f"# Page {name}")
    if has_toc:
        toc = [
            {"name": key.upper(), "items": [{"href": f"{key}/{name}.md"} for name in groups[key]]} for key in groups
        ]
        built.write("toc.yml", json.dumps([{"href": "index.md"}, *toc]))
    assert "Page 2-7" not in built.build().read("index.html")
    address = static_host(built.root / "_site") + "index.html"
    page = browse(address)
    page.get_by_text("G1").click()
    page.get_by_role("link", name="Page 1-7").click()
    page.wait_for_url("**/1-7.html")
    page.fill(".db-filter input", "2-7")
    page.get_by_role("link", name="Page 2-7").click()
    page.wait_for_url("**/2-7.html")
    assert page.inner_text("h1") == "Page 2-7"
    plain = browse(address, java_script_enabled=False)
    plain.get_by_text("G2").click()
    plain.get_by_role("link", name="50 more").click()
    plain.wait_for_url("**/2-0.html")
    assert plain.get_by_role("link", name="Page 2-7").is_visible()


def test_the_outline_follows_the_scroll_and_headings_link_to_themselves(browse, root):
    page = browse(f"{root}guide/tour.html")
    page.locator("#spring-tides .db-permalink").click()
    assert page.url.endswith("#spring-tides")
    page.wait_for_selector(".db-outline [aria-current][href='#spring-tides']")
    page.keyboard.press("End")
    page.wait_for_selector(".db-outline [aria-current][href='#last']")


def test_code_is_copied_as_it_is_written_and_takes_focus_if_it_scrolls(browse, root):
    page = browse(f"{root}guide/tour.html", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copy").click()
    page.wait_for_selector("[data-said=Copied]")
    assert page.evaluate("navigator.clipboard.readText()").startswith("def lift(box):\n    '''Lift a box,\n    and")
    assert page.locator("pre").get_attribute("tabindex") == "0"


def test_the_colour_scheme_is_chosen_remembered_and_set_before_the_page_is_drawn(browse, root):
    page = browse(f"{root}index.html", color_scheme="light")
    light = background(page)
    page.get_by_label("Colour scheme").select_option("dark")
    dark = background(page)
    page.route("**/docbuild.js", lambda route: route.abort())
    page.reload()
    assert light != dark == background(page)
    page.get_by_label("Colour scheme").select_option("auto")
    assert background(page) == light


def test_the_sites_script_and_styles_take_effect(site, browse, root, static_host):
    page = browse(f"{root}index.html")
    page.wait_for_selector("body[data-started]")
    assert page.get_by_role("link", name="Code").get_attribute("href") == "https://example.org/code"
    built = site(
        """
        -- a.md --
        [Away](https://example.org/)
        -- t/public/main.js --
        // defaultTheme: 'light'
        export default { defaultTheme: 'dark' };
        -- t/styles/main.css --
        :root { --db-page: light-dark(#fff, #010203); }
        """,
        globalMetadata={"_enableNewTab": True, "_googleAnalyticsTagId": "G-1"},
    ).build()
    assert background(browse((built.root / "_site/a.html").as_uri(), java_script_enabled=False)) == "rgb(1, 2, 3)"
    page = browse(static_host(built.root / "_site") + "a.html")
    assert (background(page), page.get_by_text("Away").get_attribute("target")) == ("rgb(1, 2, 3)", "_blank")
    assert page.refused == ["https://www.googletagmanager.com/gtag/js?id=G-1"]


def test_mermaid_is_loaded_only_where_it_is_used_and_draws_in_hidden_tabs(browse, root):
    page, asked = browse(), []
    page.on("request", lambda request: "mermaid" in request.url and asked.append(request.url))
    page.goto(f"{root}guide/tour.html")
    assert asked == []
    page.goto(f"{root}guide/diagram.html")
    page.wait_for_selector("[role=tabpanel][hidden] .db-diagram svg", state="attached")
    page.get_by_role("tab", name="Windows").click()
    page.get_by_label("Colour scheme").select_option("dark")
    page.get_by_role("img", name="dark").wait_for()
    assert (asked, shown(page, "pre")) == ([f"{root}public/mermaid.mjs"], [])


def test_pivots_and_versions_choose_what_is_shown(browse, root):
    page = browse(f"{root}guide/zones.html")
    assert (shown(page, ".db-outline a"), shown(page, "[range] p")) == (["Canvas", "Both"], ["Deep water."])
    page.get_by_label("Steam").check()
    page.get_by_label("Version").select_option(label="port-1")
    page.goto(f"{root}guide/zones.html")
    assert (shown(page, ".db-outline a"), shown(page, "[range] p")) == (["Coal", "Both"], ["Shallow water."])
    page.goto(f"{root}guide/zones.html#canvas")
    page.locator("#canvas").wait_for()
