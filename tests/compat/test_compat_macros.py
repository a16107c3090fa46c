"""Macros in every kind of page, badges and overviews."""

import re

import pytest

from tests.helpers.compat_data import KIT, WEB, added, everywhere, feature, rows, words
from tests.helpers.sites import assert_equals_a_clean_build, list_of, schema, string

BADGE = re.compile(r'<span class="db-compat-badge[^>]*data-(\w+)="(\w+)" title[^>]*><span[^>]*></span>(.*?)</span>')
WEB_KIT = {"browsers": WEB, "kit": feature(everywhere("2"), {"new": feature(everywhere("3", safari=added(False)))})}
APP_ONLY = KIT | {"kit": feature({"app": added("1"), "pad": added(False)})}
CALL = schema(
    {
        "uid": string("uid"),
        "body": string("markdown"),
        "members": list_of({"uid": string("uid", mergeType="key"), "body": string("markdown")}),
    },
    xrefProperties=["body"],
)


def table_ids(html):
    return re.findall(r'<div class="db-compat[^"]*" id="(.*?)"', html)


def linked_rows(html):
    return re.findall(r'<tr data-feature="(.*?)"><th[^>]*>(?:<a href="(.*?)">|<span>)(.*?)</(?:a|span)>', html)


def test_macro_in_a_document_takes_the_nearest_feature(with_data):
    built = with_data(
        """
        -- a.yml --
        ### YamlMime:Call
        browser-compat: kit
        body: "{{Compat(depth=0)}}\\n\\n{{Specifications}}"
        members:
        - {browser-compat: [kit.old.deep, kit.old], body: "[!include[](inc/table.md)]"}
        - {body: "[!include[](inc/table.md)]"}
        -- inc/table.md --
        {{Compat(depth=0)}}
        """
    )
    html = built.write("t/schemas/Call.schema.json", CALL).build().html("a.html")
    assert (built.codes, rows(html)) == ([], ["kit", "kit.old.deep", "kit.old", "kit"])
    assert "https://example.org/kit/#all" in html


def test_browser_compat_may_itself_be_a_table(with_data):
    built = with_data('-- a.yml --\n### YamlMime:X\nbrowser-compat: kit\nbody: "{{Specifications}}"\n')
    built.write("t/schemas/X.schema.json", schema({"browser-compat": string("compat"), "body": string("markdown")}))
    assert (built.build().codes, "example.org/kit" in built.html("a.html")) == ([], True)


def test_macro_in_an_overwrite_section_takes_its_header_or_else_the_document(with_data):
    built = with_data(
        """
        -- a.yml --
        ### YamlMime:Call
        uid: a
        browser-compat: kit
        members: [{uid: m}]
        -- ow/a.md --
        ---
        uid: a
        body: *content
        ---
        {{Compat(depth=0)}}

        ---
        uid: m
        browser-compat: kit.old.deep
        body: *content
        ---
        {{Compat}}
        """
    )
    built.write("t/schemas/Call.schema.json", CALL).build()
    assert (built.codes, rows(built.html("a.html"))) == ([], ["kit", "kit.old.deep"])
    built.edit("ow/a.md", "kit.old.deep", "kit.odl").build()
    assert built.where == "CompatFeatureNotFound ow/a.md:12:1"


def test_macro_in_an_overwrite_section_of_an_openapi_file(with_data):
    built = with_data(
        """
        -- api.yml --
        {openapi: 3.0.0, info: {title: T, version: "1"}, paths: {}}
        """
    ).build()
    (uid,) = built.uids()
    built.write("ow/a.md", f"---\nuid: {uid}\nbrowser-compat: kit.old.deep\n---\n{{{{Compat}}}}\n").build()
    assert (built.codes, rows(built.read("api.html"))) == ([], ["kit.old.deep"])


@pytest.mark.parametrize(
    "text",
    [
        "-- a.md --\n---\nbrowser-compat: kit\n---\n{{Compat}}\n\n{{Compat}}\n",
        '-- a.md --\n[!include[](inc/t.md)]\n\n[!include[](inc/t.md)]\n-- inc/t.md --\n{{Compat("kit")}}\n',
        "-- a.yml --\n### YamlMime:X\nsupport: kit\n-- t/X.html.tmpl --\n{{{support}}}{{{support}}}\n",
    ],
)
def test_repeated_table_has_its_own_ids(with_data, text):
    built = with_data(text)
    html = built.write("t/schemas/X.schema.json", schema({"support": string("compat")})).build().html("a.html")
    assert table_ids(html) == ["compat-kit", "compat-kit-2"]
    second = html.partition('id="compat-kit-2"')[2]
    assert set(re.findall(r'"#?(compat-[^"]*)"', second)) == {"compat-kit-2-caption", "compat-kit-2-note-1"}


def test_only_pages_that_need_them_load_the_styles_and_the_script(with_data):
    built = with_data("-- a.md --\n---\nbrowser-compat: kit\n---\n").build()
    assert not built.has("public/compat.css")
    built.write("in/b.md", '{{Compat("kit")}}').build()
    assert ("compat.css" in built.read("a.html"), '"../public/compat.css"' in built.read("in/b.html")) == (
        False,
        True,
    )
    assert (built.has("public/compat.css"), built.has("public/compat.js")) == (True, False)
    built.write("c.md", "{{CompatOverview}}").build()
    assert (built.has("public/compat.js"), "compat.js" in built.read("in/b.html")) == (True, False)


@pytest.mark.parametrize(
    ("macro", "data", "settings", "badge"),
    [
        ('CompatBadge("kit")', WEB_KIT, {}, ("baseline", "high", "Baseline: widely available")),
        ("compatbadge", WEB_KIT, {"targets": 2020}, ("baseline", "limited", "Limited availability")),
        ('CompatBadge("kit", "targets")', WEB_KIT, {"targets": 2020}, ("targets", "no", "Misses a target")),
        ('CompatBadge("kit")', KIT, {"targets": {"app": "1"}}, ("targets", "yes", "Meets the targets")),
        ('CompatBadge("kit")', APP_ONLY, {}, ("platforms", "partial", "On 1 of 2 platforms")),
    ],
)
def test_badge_in_a_sentence_and_in_a_cell(with_data, macro, data, settings, badge):
    text = "---\nbrowser-compat: kit.new\n---\nIt is {{M}}.\n\n| A |\n|---|\n| {{M}} |\n\n`{{M}}`\n".replace(
        "M", macro
    )
    built = with_data("", data, **settings).write("a.md", text).build()
    html = built.html("a.html")
    assert (built.codes, BADGE.findall(html)) == ([], [badge, badge])
    assert words(html).startswith(f"It is {badge[2]}.")


def test_badge_in_an_xref_card_is_that_of_the_cards_page(with_data):
    properties = {"uid": string("uid"), "body": string("markdown")}
    properties["support"] = string("compat", **{"x-compat": {"as": "badge"}})
    built = with_data(
        """
        -- a.md --
        ---
        browser-compat: kit
        ---
        <xref uid="b" template="card.tmpl" />
        -- b.yml --
        ### YamlMime:X
        {uid: b, support: kit.new, browser-compat: kit.new, body: "Is {{CompatBadge}}"}
        -- t/card.tmpl --
        {{{support}}} {{{body}}}
        """,
        WEB_KIT,
    )
    built.write("t/schemas/X.schema.json", schema(properties, xrefProperties=["support", "body"])).build()
    assert [badge[1] for badge in BADGE.findall(built.html("a.html"))] == ["limited", "limited"]
    assert (built.codes, built.uids()["b"]["support"]) == ([], "kit.new")
    assert "public/compat.css" in built.read("a.html")


@pytest.mark.parametrize(
    ("text", "where", "advice"),
    [
        ('Is {{CompatBadge("kit.odl")}}', "CompatFeatureNotFound a.md:1:4", "`kit.old`"),
        ("Is {{CompatBadge}}", "CompatFeatureNotFound a.md:1:4", "browser-compat"),
        ('Is {{CompatBadge("kit", status="target")}}', "InvalidCompatMacro a.md:1:4", "baseline or targets"),
        ('Is {{CompatBadge("kit", status="targets")}}', "CompatStatusMissing a.md:1:4", "docbuild.compat.targets"),
        ('{{CompatOverview("kat")}}', "CompatFeatureNotFound a.md:1:1", "`kit`"),
        ("{{CompatOverview}}", "CompatFeatureNotFound a.md:1:1", "browser-compat"),
    ],
)
def test_faulty_badge_or_overview_is_located(with_data, text, where, advice):
    built = with_data("").write("a.md", text).build()
    assert built.where == where
    assert advice in built.finding.help


@pytest.mark.parametrize(
    "options", [{"as": "chart"}, {"as": "badge", "depth": 1}, {"depth": -1}, {"rows": "pages"}]
)
def test_faulty_options_in_a_schema_are_located(with_data, options):
    built = with_data("-- a.yml --\n### YamlMime:X\nsupport: kit\n")
    built.write("t/schemas/X.schema.json", schema({"support": string("compat", **{"x-compat": options})})).build()
    (error,) = [finding for finding in built.findings if finding.code == "ViolateSchema"]
    assert error.location.pointer == f"/properties/support/x-compat/{list(options)[-1]}"


PAGES = """
-- ref/old.md --
---
browser-compat: kit.old
---
# Old
-- guide.md --
# Guide

{{Compat("kit.old")}}
"""


def test_overview_of_a_prefix_links_each_feature_to_the_nearest_page(with_data):
    built = with_data(PAGES).write("in/a.md", '{{CompatOverview("kit")}}\n\n{{CompatOverview("kit", 1)}}').build()
    html = built.html("in/a.html")
    assert linked_rows(html)[:3] == [
        ("kit", "", "<code>kit</code>"),
        ("kit.old", "../ref/old.html", "<code>old</code>"),
        ("kit.old.deep", "../ref/old.html", "<code>old.deep</code>"),
    ]
    assert (built.codes, len(rows(html))) == ([], 5)
    assert table_ids(html) == ["compat-overview-kit", "compat-overview-kit-2"]


def test_overview_passes_through_groups_that_have_no_record(with_data):
    data = KIT | {"db": {"read": {"scan": feature({"app": added("1")})}, "write": feature({"app": added("2")})}}
    built = with_data('-- a.md --\n{{CompatOverview("db", depth=0)}}\n', data).build()
    assert rows(built.html("a.html")) == ["db.read.scan", "db.write"]


def test_overview_of_pages_from_a_property_follows_the_pages(with_data, tmp_path_factory):
    built = with_data(PAGES + '-- a.yml --\n### YamlMime:X\nmatrix: "*"\n')
    matrix = string("compat", **{"x-compat": {"as": "overview"}})
    built.write("t/schemas/X.schema.json", schema({"matrix": matrix})).build()
    assert linked_rows(built.html("a.html")) == [
        ("kit.old", "ref/old.html", "Old"),
        ("kit.old", "guide.html", "Guide"),
    ]

    built.edit("guide.md", "# Guide", "# Guide\n\nMore words.").build()
    assert "a.yml" not in built.result.rendered
    built.remove("guide.md").write("new.md", "---\nbrowser-compat: kit\ntitle: A & B\n---\n").build()
    assert linked_rows(built.html("a.html"))[0] == ("kit", "new.html", "A &amp; B")
    assert_equals_a_clean_build(built, tmp_path_factory.mktemp("clean"))


def test_markdown_copy_has_the_answers_and_not_the_controls(with_data):
    built = with_data('-- a.md --\n{{Compat("kit")}}\n').edit(
        "docfx.json", '"compat":', '"llmsTxt": true, "compat":'
    )
    assert "| `kit` | **Yes** 1 0/1 [1] | **Yes** 1 0/1 [1] |" in built.build().read("a.html.md")
