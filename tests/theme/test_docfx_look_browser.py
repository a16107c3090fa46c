"""A site whose styles, scripts and master page were written for DocFX's own themes, in Chromium."""

import pytest

from tests.helpers.browser import PHONE

DEFAULT = ["default", "t"]
MODERN = ["default", "modern", "t"]
PAGES = """
-- index.md --
# Lamps

Trim the wick. See the [catalogue](guide/a.md).
-- toc.yml --
- {name: Home, href: index.md}
- {name: Guide, href: guide/}
-- guide/toc.yml --
- name: Oil
  items: [{name: Filling, href: a.md}, {name: Home, href: b.md}]
-- guide/b.md --
# B
-- guide/a.md --
# Filling

> [!NOTE]
> Hot.

## One

```csharp
var drops = 2;

return drops;
```

## Two

A [link](b.md) and `code`.
"""
LOWEST_CONTRAST = """selector => {
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    const luminance = (colours) => {
        for (const colour of colours) { pen.fillStyle = colour; pen.fillRect(0, 0, 1, 1); }
        const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((v) => ((v / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    return Math.min(...[...document.querySelectorAll(selector)].map((element) => {
        const behind = [];
        for (let at = element; at; at = at.parentElement) behind.unshift(getComputedStyle(at).backgroundColor);
        const text = getComputedStyle(element).color;
        const ratio = luminance(["#fff", ...behind]) / luminance(["#fff", ...behind, text]);
        return Math.max(ratio, 1 / ratio);
    }));
}"""
TEXT = "h1, article p, pre span, .db-brand, .db-navbar a, .db-sidebar a, .db-sidebar summary, .db-outline a"


@pytest.fixture
def visit(site, browse, static_host):
    """Build a site with these further files, and open one of its pages."""

    def open_page(files, template=MODERN, scheme="light", path="guide/a.html", **metadata):
        built = site(PAGES, template=template, globalMetadata=metadata)
        for name, text in files.items():
            built.write(name, text)
        root = static_host(built.build().root / "_site")
        page = browse(root + path, color_scheme=scheme, reduced_motion="reduce")
        page.built = built
        return page

    return open_page


def style(page, selector, name):
    return page.eval_on_selector(selector, "(element, name) => getComputedStyle(element)[name]", name)


def lowest_contrast(page, selector=TEXT):
    assert page.locator(selector).count() > 0
    return page.evaluate(LOWEST_CONTRAST, selector)


def scheme_of(page):
    return page.get_attribute("html", "data-theme")


def test_dark_style_sheet_for_default_is_dark_all_over_in_a_light_browser(visit):
    page = visit({"t/styles/main.css": "body { background: #282828; color: #ddd; }"}, DEFAULT)
    assert style(page, "h1", "color") == "rgb(221, 221, 221)"
    assert style(page, "header", "backgroundColor") == "rgb(40, 40, 40)"
    assert lowest_contrast(page) >= 4.5
    assert not page.is_visible(".db-scheme")


def test_light_style_sheet_for_default_stays_light_in_a_dark_browser(visit):
    page = visit({"t/styles/main.css": "body { background: #fff; }"}, DEFAULT, "dark")
    page.evaluate("localStorage.setItem('docbuild-theme', 'dark')")
    page.reload()
    assert scheme_of(page) == "light"
    assert lowest_contrast(page) >= 4.5


def test_scheme_follows_a_switch_of_the_sites_own(visit):
    page = visit({"t/styles/main.css": "body.night { background: #111; color: #eee; }"}, DEFAULT)
    assert scheme_of(page) == "light"
    page.evaluate("document.body.classList.add('night')")
    assert scheme_of(page) == "dark"
    assert lowest_contrast(page) >= 4.5


def test_modern_keeps_both_schemes_and_leaves_out_the_style_sheet_of_default(visit):
    page = visit({"t/styles/main.css": "h1 { color: #000; }", "t/public/main.css": ".navbar {}"}, scheme="dark")
    assert (scheme_of(page), page.locator("link[href$='styles/main.css']").count()) == ("dark", 0)
    assert lowest_contrast(page) >= 4.5
    page.select_option(".db-scheme select", "light")
    assert scheme_of(page) == "light"
    assert lowest_contrast(page) >= 4.5


def test_colours_for_a_light_page_are_not_lost_on_a_dark_one(visit):
    page = visit({"t/public/main.css": "h1, .toc a { color: #002; } pre { background: #ffe; }"}, scheme="dark")
    assert lowest_contrast(page) >= 4.5


def test_rules_for_the_bar_and_the_logo_apply(visit):
    logo = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle cx="4" cy="4" r="4" fill="#fff"/></svg>'
    )
    rules = "header nav.navbar { background: #143; } #logo { width: 40px; } a { color: #143; }"
    page = visit({"t/public/main.css": rules, "t/logo.svg": logo})
    assert style(page, ".navbar", "backgroundColor") == "rgb(17, 68, 51)"
    assert page.locator(".navbar-brand > #logo").bounding_box()["width"] == 40
    assert lowest_contrast(page) >= 4.5


@pytest.mark.parametrize(
    ("template", "name", "selectors"),
    [
        (
            DEFAULT,
            "t/styles/main.css",
            ".navbar-inverse .navbar-nav > .active > a; .sidetoc > .toc .nav.level2 > li.active > a;"
            ".toc-filter > input; .affix ul > li.active > a; #breadcrumb .breadcrumb > li; footer .footer;"
            ".article h2",
        ),
        (
            MODERN,
            "t/public/main.css",
            "#navbar .navbar-nav .nav-link.active; #toc .nav-link.active; .affix #affix .link-body-emphasis;"
            ".breadcrumb-item a; footer; .content a; .next-article a",
        ),
    ],
)
def test_selectors_for_the_navigation_find_their_targets(visit, template, name, selectors):
    page = visit({name: ".toc {}"}, template, _appFooter="Ours")
    assert [selector for selector in selectors.split(";") if not page.locator(selector).count()] == []


def test_rules_that_arrange_docfxs_page_do_not_move_the_themes(visit):
    rules = (
        "html, body { overflow: hidden; position: absolute; } nav { position: fixed; left: -350px; display: flex; }"
    )
    page = visit({"t/styles/main.css": rules + ".sidetoc { width: 900px; margin-top: 150px; }"}, DEFAULT)
    sidebar, content, outline = (
        page.locator(part).bounding_box() for part in (".db-sidebar", "main", ".db-outline")
    )
    assert 0 <= sidebar["x"] < sidebar["x"] + sidebar["width"] <= content["x"] < outline["x"]
    assert style(page, "body", "overflow") == "visible"
    page.set_viewport_size(PHONE)
    assert not page.is_visible(".db-sidebar")
    page.click(".db-menu")
    assert page.is_visible(".db-sidebar .db-navbar")


def test_rules_for_alerts_and_highlighted_code_apply(visit):
    page = visit({"t/public/main.css": ".alert-info { background: #ff0; } .hljs-keyword { color: #f00; }"})
    assert style(page, ".NOTE.alert.alert-info", "backgroundColor") == "rgb(255, 255, 0)"
    assert style(page, "pre .k", "color") == "rgb(255, 0, 0)"


def test_rule_for_code_does_not_stripe_a_block(visit):
    page = visit({"t/public/main.css": "code { background: #000; color: #9ee; }"})
    assert style(page, "pre > code.hljs", "display") == "block"
    assert style(page, "p > code", "backgroundColor") == "rgb(0, 0, 0)"
    assert lowest_contrast(page, "pre > code, pre span") >= 4.5


def test_bootstrap_properties_can_be_set_and_read(visit):
    rules = "body { --bs-link-color-rgb: 200, 0, 90; } h1 { border: 1px solid var(--bs-border-color); }"
    page = visit({"t/public/main.css": rules})
    assert (style(page, "article p a", "color"), style(page, "h1", "borderTopWidth")) == ("rgb(200, 0, 90)", "1px")


def test_bootstrap_classes_in_content_have_rules(visit):
    content = """<div class="d-flex mt-5"><p class="text-center">A</p></div>
<div class="row"><div class="col-md-4 card">B</div><div class="col-md-8 bg-light"><b>C</b></div></div>
<a class="btn btn-primary" href="index.md">D</a>"""
    page = visit({"index.md": content}, ["default", "modern"], "dark", "index.html")
    assert (style(page, ".d-flex", "display"), style(page, ".mt-5", "marginTop")) == ("flex", "48px")
    assert (style(page, ".text-center", "textAlign"), style(page, ".card", "borderTopWidth")) == ("center", "1px")
    narrow, wide = (page.locator(column).bounding_box() for column in (".col-md-4", ".col-md-8"))
    assert (narrow["y"], round(wide["width"] / narrow["width"])) == (wide["y"], 2)
    assert lowest_contrast(page, ".btn, .bg-light b") >= 4.4


def test_icon_link_has_the_element_that_scripts_and_styles_look_for(visit):
    script = """export default {
      iconLinks: [{ icon: "lamp", href: "#", title: "Lamp" }, { icon: "flag", href: "#", title: "Flag" }],
      start() { document.querySelector("a i.bi-lamp").parentElement.onclick = () => (document.title = "pressed"); },
    };"""
    page = visit({"t/public/main.js": script, "t/public/main.css": ".bi-flag { width: 16px; height: 12px; }"})
    page.click("a[title=Lamp]")
    assert (page.title(), page.locator(".db-icon-link").all_inner_texts()) == ("pressed", ["Lamp", ""])


def test_style_sheet_that_a_head_partial_links_is_loaded(visit):
    links = (f'<link rel="stylesheet" href="{{{{_rel}}}}styles/{name}.css">' for name in ("docfx", "brand", "main"))
    files = {
        "t/partials/head.tmpl.partial": f"<head>{''.join(links)}</head>",
        "t/styles/brand.css": ":root { --ink: rgb(150, 0, 0); }",
        "t/styles/main.css": "h1 { color: var(--ink); }",
    }
    page = visit(files, DEFAULT)
    assert style(page, "h1", "color") == "rgb(150, 0, 0)"
    assert [page.locator(f"link[href$='/{name}.css']").count() for name in ("docfx", "main")] == [0, 1]


def test_what_a_master_page_adds_is_shown_and_run_and_its_files_are_copied(visit):
    master = """{{!include(_redirects)}}<html><head><meta name="owner" content="k1"></head>
    <body><p>Sale</p>{{!body}}<script>document.title = "ran"</script></body></html>"""
    page = visit({"t/layout/_master.tmpl": master, "t/_redirects": "/old /index.html 301"})
    assert (page.get_attribute("meta[name=owner]", "content"), page.title()) == ("k1", "ran")
    assert page.is_visible("text=Sale")
    assert page.built.read("_redirects") == "/old /index.html 301"


def test_site_whose_search_lived_in_its_master_has_the_themes(visit):
    master = '<body><form role="search"><input type="search" id="mine"></form>{{!body}}</body>'
    page = visit({"t/layout/_master.tmpl": master, "t/public/search.js": "export function mine() {}"})
    page.click(".db-search-button")
    page.keyboard.type("wick")
    assert "Lamps" in page.inner_text(".db-search ol a")


def test_alert_title_that_is_wrapped_in_h5_is_text(visit):
    assert visit({"t/token.json": '{"note": "<h5>Mind</h5>"}'}).inner_text(".NOTE > h5") == "Mind"


def test_top_bar_entry_without_its_pages_is_no_link(visit):
    page = visit({"toc.yml": "[{name: Home, href: index.md}, {name: API, href: api/}]"}, path="index.html")
    assert page.locator(".db-navbar a").all_inner_texts() == ["Home"]
    assert page.is_visible(".db-navbar >> text=API")


def test_own_api_script_finds_the_subject_at_the_top_of_the_model(visit):
    files = {
        "Lamp.yml": "### YamlMime:ManagedReference\nitems: [{uid: Shop.Lamp, name: Lamp, type: Class}]",
        "t/ManagedReference.html.primary.js": "exports.transform = (m) => ({...m, kind: m.type.toUpperCase()});",
        "t/ManagedReference.html.primary.tmpl": "<p>{{kind}} {{name.0.value}}</p>",
    }
    assert visit(files, DEFAULT, path="Lamp.html").inner_text("p") == "CLASS Lamp"


def test_own_toc_template_gets_level_leaf_and_items(visit):
    branch = '<ol class="d{{level}}">{{#items}}<li>{{name}}{{^leaf}}{{>branch}}{{/leaf}}</li>{{/items}}</ol>'
    files = {"t/toc.html.primary.tmpl": "{{>branch}}", "t/branch.tmpl.partial": branch}
    page = visit(files, DEFAULT, path="guide/toc.html")
    assert page.locator(".d1 > li > .d2 > li").all_inner_texts() == ["Filling", "Home"]


def test_own_page_template_can_fetch_docfxs_search_index(visit):
    template = "<html><head><title>{{title}}</title></head><body><article>{{{rawTitle}}}{{{conceptual}}}</article>"
    page = visit({"t/conceptual.html.primary.tmpl": template}, DEFAULT, path="index.html", _enableSearch=True)
    entry = page.evaluate("fetch('index.json').then((response) => response.json())")["index.html"]
    assert entry == {"href": "index.html", "title": "Lamps", "summary": "Lamps Trim the wick. See the catalogue."}
    assert page.built.result.findings == []
