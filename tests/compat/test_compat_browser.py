"""Tables and overviews in Chromium."""

import json

import pytest

from tests.helpers.compat_data import added, browser, feature
from tests.helpers.sites import Site

PHONE = {"width": 360, "height": 740}
# With its sidebar and outline, a page of this width has less room for a table than a tablet.
LAPTOP = {"width": 1280, "height": 720}
DESKTOPS = {"chrome": "Chrome", "edge": "Edge", "firefox": "Firefox", "opera": "Opera", "safari": "Safari"}
MOBILES = {
    "chrome_android": "Chrome Android",
    "firefox_android": "Firefox for Android",
    "opera_android": "Opera Android",
    "safari_ios": "Safari on iOS",
    "samsunginternet_android": "Samsung Browser",
    "webview_android": "WebView Android",
    "webview_ios": "WebView on iOS",
}
SERVERS = {"bun": "Bun", "deno": "Deno", "nodejs": "Node.js"}
PAGES = """
-- toc.yml --
- name: All
  items: [{href: web.md}, {href: all.md}, {href: few.md}, {href: overview.md}]
-- web.md --
# Web
## Status
It is {{CompatBadge("kit")}}.

{{Specifications("kit")}}
## Table
{{Compat("kit", columns="desktop mobile")}}
-- all.md --
# All
## Status
## Table
{{Compat("kit")}}
-- few.md --
# Few
{{Compat("kit", columns="server")}}
-- overview.md --
# Overview
{{CompatOverview("kit")}}
"""
SMALLEST_TEXT = """() => Math.min(...[...document.querySelectorAll(".db-compat *, .db-compat-badge")]
    .map((element) => parseFloat(getComputedStyle(element).fontSize)))"""
CLIPPED = """() => [...document.querySelectorAll(".db-compat [data-label]")]
    .filter((face) => face.scrollWidth > face.clientWidth || face.getBoundingClientRect().right > innerWidth)
    .map((face) => face.outerHTML)"""


def data():
    browsers = {}
    for browser_type, names in {"desktop": DESKTOPS, "mobile": MOBILES, "server": SERVERS}.items():
        browsers |= {browser_id: browser(name, browser_type) for browser_id, name in names.items()}
    plain = dict.fromkeys(browsers, added("2"))
    varied = plain | {
        "edge": added("1", version_removed="3"),
        "firefox": [added("3", notes="Slow on a network drive."), added("1", prefix="-x-")],
        "opera": added("3", flags=[{"type": "preference", "name": "labs.kit"}]),
        "safari": added("2", partial_implementation=True, notes="Only in frames."),
        "safari_ios": added("10"),
        "webview_ios": added(False),
    }
    parts = {"varied": feature(varied, {"inner": feature(plain)}, status={"experimental": True})}
    parts |= {f"part{number}": feature(plain) for number in range(20)}
    return {"browsers": browsers, "kit": feature(plain, parts, spec_url="https://example.org/kit#all")}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    built = Site(tmp_path_factory.mktemp("compat"), PAGES, top={"docbuild": {"compat": {"data": "inc/c.json"}}})
    assert built.write("inc/c.json", json.dumps(data())).build().codes == []
    return (built.root / "_site").as_uri()


def row(page, feature_id):
    return page.locator(f"tr[data-feature='{feature_id}']")


def shown_rows(page):
    return page.locator("tr[data-feature]:visible").count()


@pytest.mark.parametrize("name", ["web", "all", "few"])
def test_rows_are_low_and_headings_stay_over_their_columns(browse, root, name):
    page = browse(f"{root}/{name}.html", viewport=LAPTOP)
    assert max(part.bounding_box()["height"] for part in page.locator("tr[data-feature*=part]").all()) <= 64
    assert page.evaluate(SMALLEST_TEXT) >= 12
    assert page.evaluate(CLIPPED) == []

    row(page, "kit.part19").scroll_into_view_if_needed()
    header = page.locator(".db-header").bounding_box()
    assert page.locator("thead").bounding_box()["y"] == pytest.approx(header["height"], abs=2)
    headings = [heading.bounding_box()["x"] for heading in page.locator("th[data-column]").all()]
    cells = [cell.bounding_box()["x"] for cell in row(page, "kit.part19").locator("td").all()]
    assert cells == pytest.approx(headings, abs=1)


def test_cells_open_in_place_and_rows_fold_with_no_script(browse, root):
    page = browse(f"{root}/web.html", java_script_enabled=False)
    varied = row(page, "kit.varied")
    cell = varied.locator("[data-browser=firefox]")
    face = cell.locator("summary")
    before = face.bounding_box()
    face.click()
    panel = cell.locator(".db-compat-panel").bounding_box()
    assert face.bounding_box()["x"] == pytest.approx(before["x"], abs=1)
    assert panel["width"] == pytest.approx(varied.bounding_box()["width"], abs=3)
    assert panel["y"] + panel["height"] <= row(page, "kit.part0").bounding_box()["y"]
    cell.get_by_role("link", name="Note 1").click()
    assert "network drive" in page.inner_text(":target")

    assert shown_rows(page) == 22, "in a long table the deeper rows start folded"
    varied.locator(".db-compat-fold summary").press("Enter")
    assert shown_rows(page) == 23
    row(page, "kit").locator(".db-compat-fold summary").click()
    assert shown_rows(page) == 1
    assert "20/21" in row(page, "kit").locator("[data-browser=safari]").inner_text()


@pytest.mark.parametrize("name", ["all", "few", "overview"])
def test_on_a_phone_every_answer_is_on_the_screen_with_its_browser(browse, root, name):
    page = browse(f"{root}/{name}.html", viewport=PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    assert page.evaluate(CLIPPED) == []
    assert page.evaluate(SMALLEST_TEXT) >= 12
    face = row(page, "kit").locator("[data-browser=deno] [data-label]")
    label = face.evaluate("face => getComputedStyle(face, '::before').content")
    assert (label == '"Deno"') != page.locator("thead").is_visible()


def test_print_has_every_row_the_note_numbers_and_the_flags(browse, root):
    page = browse(f"{root}/all.html", viewport={"width": 680, "height": 900})
    page.emulate_media(media="print")
    text = row(page, "kit.varied").inner_text()
    assert (shown_rows(page), "[1]" in text, "labs.kit" in text, "network drive" in text) == (23, True, True, False)
    assert page.evaluate(CLIPPED) == []
    assert page.evaluate(SMALLEST_TEXT) >= 12


def test_overview_is_filtered_by_platform_status_and_name(browse, root):
    page = browse(f"{root}/overview.html")
    platform = page.get_by_role("combobox", name="Platform")
    status = page.get_by_role("combobox", name="Status")
    status.select_option(label="Partial support")
    assert (shown_rows(page), page.inner_text("output")) == (1, "1 of 23 shown")
    platform.select_option(label="Mobile (all)")
    assert (shown_rows(page), page.locator("th[data-column]:visible").count()) == (0, 7)
    platform.select_option(label="Safari")
    assert row(page, "kit.varied").locator("td:visible").get_attribute("data-browser") == "safari"
    status.select_option(label="Limited availability")
    assert shown_rows(page) == 2
    status.select_option(label="All")
    page.get_by_role("searchbox", name="Feature").fill("PART1")
    assert shown_rows(page) == 11


def test_overview_with_no_script_is_whole_and_has_no_dead_controls(browse, root):
    page = browse(f"{root}/overview.html", java_script_enabled=False)
    assert (shown_rows(page), page.locator(".db-compat-filter").is_visible()) == (23, False)


@pytest.mark.parametrize(
    ("name", "scheme", "viewport"), [("web", "light", LAPTOP), ("web", "dark", PHONE), ("overview", "dark", LAPTOP)]
)
def test_axe_finds_nothing(browse, root, name, scheme, viewport):
    from axe_playwright_python.sync_playwright import Axe

    page = browse(f"{root}/{name}.html", color_scheme=scheme, viewport=viewport)
    # The plain rows are all alike, and axe is slow.
    page.evaluate("document.querySelectorAll('tr[data-feature*=part]').forEach((row) => row.remove())")
    row(page, "kit.varied").locator("[data-browser=firefox] summary").click()
    page.evaluate(Axe().axe_script)
    violations = page.evaluate("axe.run('article', {rules: {'target-size': {enabled: true}}})")["violations"]
    assert [(found["id"], node["html"]) for found in violations for node in found["nodes"]] == []
