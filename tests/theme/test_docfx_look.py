"""What the build makes of a template folder that was written for DocFX's own themes."""

import re

import pytest

from tests.helpers.sites import assert_equals_a_clean_build, squeeze

MODERN = ["default", "modern", "t"]
MASTER = """
-- t/layout/_master.tmpl --
{{!include(/^*.webmanifest/)}}
<html><head>
<title>{{title}}</title><meta name="viewport" content="width=1"><meta name="description" content="Mine">
<link rel="icon" href="{{_rel}}mark.png"><link rel="stylesheet" href="{{_rel}}public/docfx.min.css">
<link rel="stylesheet" href="{{_rel}}public/main.css"><script src="./{{_rel}}public/mine.js"></script>
<script type="module" src="./{{_rel}}public/docfx.min.js"></script>
</head><body class="shop container">
<header><nav class="navbar"><div class="container-xxl">
<a class="navbar-brand" href="{{_rel}}a.html"><img id="logo" src="{{_rel}}mark.png"></a>
<button data-bs-toggle="collapse"><i></i></button>
<div id="navbar"><a href="~/a.md">Shop</a><form id="search"><input id="search-query"></form></div>
</div></nav></header>
<main><nav id="toc"></nav><article>{{!body}}</article><div id="comments"></div></main>
<footer><span>Made with <a href="x">docfx</a></span><b>Imprint</b></footer>
<script>$(function () {})</script><script>start()</script>
</body></html>
-- t/app.webmanifest --
"""
EXPORTED = """
-- t/layout/_master.tmpl --
{{!include(/^public/)}}<html><head><title>{{title}}{{^title}}{{>partials/title}}{{/title}}</title>
<script src="./{{_rel}}public/docfx.min.js"></script></head><body><article>{{!body}}</article></body></html>
-- t/public/docfx.min.js --
"""
API = """
-- Shop.Lamp.yml --
### YamlMime:ManagedReference
items:
- {uid: Shop.Lamp, name: Lamp, type: Class, children: [Shop.Lamp.Oil, Shop.Lamp.Fill], summary: Gives *light*.}
- uid: Shop.Lamp.Fill
  name: Fill(Can)
  type: Method
  overload: Shop.Lamp.Fill*
  syntax: {content: void Fill(Can can), parameters: [{id: can, type: "Shop.Can{Shop.Lamp}"}]}
- {uid: Shop.Lamp.Oil, name: Oil, type: Property, syntax: {return: {type: System.Int32}}}
references:
- {uid: "Shop.Can{Shop.Lamp}", spec.csharp: [{name: Can<}, {uid: Shop.Lamp, name: Lamp}, {name: ">"}]}
"""


def loaded(built, path="a.html"):
    return re.findall(r'(?:href|src)="(?:\./)?([^"]+\.(?:css|js))"', built.read(path))


def reported(built):
    return sorted(finding.location.file for finding in built.infos("IgnoredThemeFile"))


THEME = ["public/scheme.js", "public/docbuild.css", "public/docbuild.js"]


def test_site_that_uses_none_of_this_gets_none_of_it(site):
    text = '> [!NOTE]\n> `class="btn"`\n\n:::row:::\n:::column:::\nA\n:::column-end:::\n:::row-end:::\n'
    built = site("-- t/public/main.css --\n.mine { margin: 0; }\n", template=MODERN).write("a.md", text).build()
    assert loaded(built) == [*THEME[:2], "public/main.css", THEME[2]]
    assert list((built.root / "_site/public").glob("docbuild-*")) == []


@pytest.mark.parametrize("template", [["default", "t"], MODERN])
def test_style_sheet_for_the_theme_changes_nothing_else(site, template):
    files = '-- t/styles/main.css --\n@import "a.css"; .card { top: 0; }\n-- t/styles/a.css --\n.db-a {}'
    built = site(files, template=template).write("a.md", '<div class="card"></div>').build()
    assert loaded(built) == [*THEME[:2], "styles/main.css", THEME[2]]
    assert not re.search("data-fixed-theme|navbar", built.read("a.html"))
    assert reported(built) == []


def test_only_pages_with_bootstrap_load_it_and_a_rebuild_keeps_up(site, tmp_path):
    built = site('-- a.md --\n<a class="btn">A</a>\n-- b.md --\nB\n').build()
    assert "public/docbuild-bootstrap.css" in loaded(built)
    assert (loaded(built, "b.html"), built.has("public/docbuild-bootstrap.css")) == (THEME, True)
    assert not built.write("a.md", "A").build().has("public/docbuild-bootstrap.css")
    built.write("t/styles/main.css", "body { color: red; }").write(
        "t/partials/footer.tmpl.partial", "<footer>F</footer>"
    )
    assert_equals_a_clean_build(built.build(), tmp_path / "first")
    assert_equals_a_clean_build(built.edit("t/partials/footer.tmpl.partial", "F", "G").build(), tmp_path / "second")


def test_master_page_gives_what_it_adds_and_not_what_is_docfxs(site):
    built = site(f"-- a.md --\n---\ndescription: Theirs\n---\nText\n{MASTER}", template=MODERN).build()
    page = squeeze(built.read("a.html"))
    in_order = [
        '<meta name="description" content="Mine"><link rel="icon" href="mark.png">',
        '<body class="db-for-modern shop"',
        '<img id="logo" src="mark.png">',
        '<div class="db-added"><a href="a.html">Shop</a></div>',
        '</article><div id="comments"></div>',
        '<div class="footer"><b>Imprint</b></div></footer><script>start()</script>',
    ]
    assert re.search(".*".join(map(re.escape, in_order)), page)
    assert not re.search(
        r'docfx\.min|main\.css|width=1|name="description" content="Theirs|docbuild\.svg|\$\(|toggle', page
    )
    assert (built.codes, built.has("app.webmanifest")) == ([], True)
    assert "/public/mine.js" in loaded(built, "404.html")
    assert sorted("jQuery" in finding.message for finding in built.infos("IgnoredThemeFile")) == [False, True]


def test_own_page_template_with_a_master_that_needs_docfx_gets_the_themes_layout(site):
    template = "-- t/conceptual.html.primary.tmpl --\n{{!master(layout/_master.tmpl)}}<i>{{title}}</i>\n"
    built = site(f"-- a.md --\n# A\n{MASTER}{template}", template=MODERN).build()
    assert built.html("a.html") == "<i>A</i>"
    assert ("db-header" in built.read("a.html"), built.read("a.html").count("Imprint")) == (True, 1)


def test_faulty_master_page_is_reported_once_and_pages_are_built(site):
    built = site("-- a.md --\nA\n-- b.md --\n-- t/layout/_master.tmpl --\n\n{{#open}}{{!body}}\n").build()
    assert (built.where, built.html("a.html")) == ("MasterNotApplied t/layout/_master.tmpl:2:1", "<p>A</p>")


@pytest.mark.parametrize(
    ("files", "is_loaded"),
    [
        ("-- t/styles/main.js --\ndocument.title = 1;\n", True),
        ("-- t/styles/main.js --\n$('a').hide();\n", False),
        (
            "-- t/styles/main.js --\n$('a').hide();\n-- t/partials/scripts.tmpl.partial --\n"
            '<script src="//a.example/jquery-3.7.min.js"></script><script src="styles/main.js"></script>\n',
            True,
        ),
    ],
)
def test_script_for_default_is_loaded_if_it_can_run(site, files, is_loaded):
    built = site(f"-- a.md --\n{files}").build()
    assert ("styles/main.js" in loaded(built), reported(built)) == (
        is_loaded,
        [] if is_loaded else ["t/styles/main.js"],
    )


def test_what_has_no_effect_is_reported_once_with_advice(site):
    built = site(
        """
        -- a.md --
        -- b.md --
        -- t/styles/main.css --
        -- t/partials/footer.tmpl.partial --
        -- t/partials/class.tmpl.partial --
        -- t/public/main.css --
        .toc .expand-stub { color: red; } .pagination, .expand-stub::before { top: 0; }
        -- t/public/main.js --
        // configureHljs: not this one
        export default { configureHljs(hljs) {} };
        """,
        template=MODERN,
    ).build()
    findings = {finding.location.file.removeprefix("t/"): finding for finding in built.infos("IgnoredThemeFile")}
    assert len(findings) == len(built.infos("IgnoredThemeFile")) == 5
    assert "`footer`" in findings["partials/footer.tmpl.partial"].help
    assert findings["public/main.css"].message.endswith("`.expand-stub`, `.pagination`")
    assert findings["public/main.js"].location.line == 2


def test_exported_modern_is_the_layout_of_every_page(site):
    partial = (
        "<h1>{{>partials/title}}</h1>{{{summary}}}{{#children}}<h2>{{>partials/classSubtitle}}</h2>{{#children}}"
        '<h3 id="{{id}}">{{name.0.value}}{{summary}}</h3>{{#syntax}}{{#parameters}}{{{type.specName.0.value}}}'
        "{{/parameters}}{{#propertyValue}}{{__global.propertyValue}}{{/propertyValue}}{{/syntax}}{{/children}}{{/children}}"
    )
    others = "-- a.md --\n# A\n@Shop.Lamp\n-- faq.yml --\n### YamlMime:FAQ\ntitle: Asked\nsections: []\n"
    built = site(EXPORTED + API + others, template=MODERN, globalMetadata={"_enableSearch": True})
    assert built.write("t/partials/class.tmpl.partial", partial).build().codes == []
    assert built.html("Shop.Lamp.html") == (
        '<h1>Class Lamp</h1><p>Gives <em>light</em>.</p><h2>Properties</h2><h3 id="Shop_Lamp_Oil">Oil</h3>'
        'Property value<h2>Methods</h2><h3 id="Shop_Lamp_Fill">Fill(Can)</h3>'
        'Can&lt;<a class="xref" href="Shop.Lamp.html">Lamp</a>&gt;'
    )
    assert [loaded(built, path) for path in ("a.html", "faq.html")] == [["public/docfx.min.js"]] * 2
    assert loaded(built, "404.html") == ["/public/docfx.min.js"]
    titles = {path: entry["title"] for path, entry in built.json("index.json").items()}
    assert titles == {"Shop.Lamp.html": "Class Lamp", "a.html": "A", "faq.html": "Asked"}


def test_exported_theme_shows_the_page_of_one_member(site):
    built = site(EXPORTED + API + "memberLayout: SeparatePages\n", template=MODERN).build()
    assert (built.codes, "Fill" in built.html("Shop.Lamp.Fill.html")) == ([], True)


def test_copied_scripts_can_require_those_of_docfxs_theme(site):
    built = site(
        API
        + """
-- a.md --
-- t/conceptual.html.primary.js --
const common = require("./common.js");
exports.transform = (m) => ({
  ...m, docurl: common.getImproveTheDocHref(m), conceptual: templateUtility.markup("*a*"),
});
-- t/ManagedReference.html.primary.js --
const common = require("./ManagedReference.common.js");
exports.getOptions = (m) => ({bookmarks: common.getBookmarks(m)});
exports.transform = (m) => common.transform(m);
-- t/ManagedReference.html.primary.tmpl --
{{!master(layout/_master.tmpl)}}<p>{{items.0.uid}}</p>{{#isClass}}{{>partials/class}}{{/isClass}}
"""
    ).build()
    assert (built.codes, built.html("a.html")) == ([], "<p><em>a</em></p>")
    assert built.html("Shop.Lamp.html").startswith("<p>Shop.Lamp</p>")
    assert 'id="Shop_Lamp_Fill"' in built.html("Shop.Lamp.html")


def test_copy_of_docfxs_rest_template_does_not_fail_the_build(site):
    built = site(
        """
        -- api.json --
        {"swagger": "2.0", "info": {"title": "Lamps", "version": "1"}, "paths": {}}
        -- t/RestApi.html.primary.tmpl --
        -- t/RestApi.html.primary.js --
        exports.transform = (model) => require("./RestApi.common.js").transform(model);
        """,
        content=[{"files": "api.json"}],
    ).build()
    assert (built.codes, "Lamps" in built.html("api.html")) == ([], True)
    assert reported(built) == ["t/RestApi.html.primary.tmpl"]


def test_own_template_for_an_api_page_gets_its_content(site):
    page = "-- a.yml --\n### YamlMime:ApiPage\ntitle: Lamp\nbody: [{api1: Class Lamp, id: lamp}]\n"
    built = site(page + "-- t/ApiPage.html.primary.tmpl --\n<section>{{{content}}}</section>").build()
    assert re.fullmatch(r"<section>.*<h1[^>]*>Class Lamp.*</section>", built.html("a.html"))
