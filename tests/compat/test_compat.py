"""Tables in pages."""

import re

import pytest

from docbuild.compat.notes import sanitise
from tests.helpers.compat_data import CELL, KIT, WEB, added, browser, cells, everywhere, feature, rows, words
from tests.helpers.sites import schema, string

TABLE = '-- a.md --\n{{Compat("kit")}}\n'


def banner(built, kind):
    found = re.search(rf'data-{kind}="(\w+)">(.*?)</p>', built.read("a.html"), re.S)
    return found and (found[1], words(found[2]))


def test_table_from_front_matter_a_macro_and_a_property(with_data):
    built = with_data(
        TABLE + "-- b.md --\n---\nbrowser-compat: kit\n---\n{{Compat}}\n"
        "-- c.yml --\n### YamlMime:X\nsupport: kit\n-- t/X.html.tmpl --\n{{{support}}}\n"
    )
    built.write("t/schemas/X.schema.json", schema({"support": string("compat")})).build()
    html = built.html("a.html")
    assert built.codes == []
    assert html == built.html("b.html") == built.html("c.html")
    assert rows(html) == ["kit", "kit.old", "kit.old.deep"]
    assert html.count("&lt;script&gt;x") == 3, "in the panels of two cells, and once in the list"


@pytest.mark.parametrize(
    ("support", "attributes", "answer", "panel"),
    [
        (added("≤2"), ("yes", ""), "Yes ≤2", "Full support · now 3 Added in ≤2 (2021-08-31)"),
        (added("1", version_removed="3"), ("removed", ""), "Removed gone in 3", "(2020-01-15), removed in 3"),
        (added("1", version_removed="10"), ("removed", ""), "Removed ends in 10", "to be removed in 10"),
        (added("10"), ("preview", ""), "Preview 10", ""),
        (added(False), ("no", ""), "No", ""),
        (added(False, impl_url="https://bugzil.la/7"), ("no", "notes"), "No [1]", "1 bug 7"),
        (added("2", alternative_name="k"), ("yes", "altname"), "Yes 2 alias", "under the name k"),
        (
            added("3", flags=[{"type": "preference", "name": "f"}]),
            ("no", "flag"),
            "No 3 flag",
            "Added in 3 (2024-03-01), behind the preference f",
        ),
        (
            [added("3"), added("1", prefix="-x-"), added("2", version_removed="3", partial_implementation=True)],
            ("yes", "more"),
            "Yes 3",
            "Added in 2 (2021-08-31), in part, removed in 3 Added in 3 (2024-03-01)"
            " Added in 1 (2020-01-15), with the prefix -x-",
        ),
    ],
)
def test_what_a_cell_says(with_data, support, attributes, answer, panel):
    built = with_data(TABLE, {"browsers": {"app": browser("App")}, "kit": feature({"app": support})}).build()
    (cell,) = cells(built)
    assert (cell.browser, cell.support, cell.marks, cell.answer) == ("app", *attributes, answer)
    assert cell.panel.endswith(panel)
    assert bool(cell.panel) == bool(panel)


def test_parent_counts_its_supported_parts(with_data):
    assert "0/1 parts" in cells(with_data(TABLE).build())[0].panel


def test_notes_that_differ_only_in_the_browser_are_one(with_data):
    notes = ["App ignores <code>App</code>.", "Slow.", "Before App 2 it was slow."]
    pad = added("1", notes=["Pad ignores <code>App</code>.", "Slow.", "Before Pad 3 it was slow."])
    built = with_data(TABLE, KIT | {"kit": feature({"app": added("1", notes=notes), "pad": pad})}).build()
    assert [words(note) for note in re.findall(r'-note-\d">(.*?)</li>', built.read("a.html"))] == [
        "App / Pad ignores App.",
        "Slow. App, Pad",
        "Before App 2 it was slow.",
        "Before Pad 3 it was slow.",
    ]
    assert "1 Pad ignores App." in cells(built)[1].panel


def test_columns_are_grouped_by_type(with_data):
    browsers = KIT["browsers"] | {"zed": browser("Zed"), "tv": browser("TV", "screen")}
    data = {"browsers": browsers, "kit": feature(dict.fromkeys(browsers, added("1")))}
    head = re.search("<thead>.*</thead>", with_data(TABLE, data).build().read("a.html"), re.S)[0]
    assert words(head).replace(" now 3", "") == "Feature Desktop App Zed Mobile Pad Screen TV"


def test_depth_and_columns_by_site_macro_and_schema(with_data):
    built = with_data(
        TABLE + '-- b.md --\n{{Compat("kit", 1, columns="desktop")}}\n-- c.yml --\n### YamlMime:X\nsupport: kit\n',
        depth=0,
        columns="pad",
    )
    built.write(
        "t/schemas/X.schema.json", schema({"support": string("compat", **{"x-compat": {"depth": 2}})})
    ).build()
    assert [len(rows(built.read(f"{page}.html"))) for page in "abc"] == [1, 2, 3]
    assert [{cell[0] for cell in CELL.findall(built.read(f"{page}.html"))} for page in "ab"] == [{"pad"}, {"app"}]
    assert "not shown: 2</summary><ul><li><code>kit.old</code></li><li><code>kit.old.deep</code>" in built.html(
        "a.html"
    )


def test_later_source_adds_a_platform_and_corrects_a_cell(with_data):
    own = {
        "browsers": {"tv": browser("TV", "screen", upstream="app")},
        "kit": feature({"app": added("2"), "tv": "mirror"}),
    }
    built = with_data(TABLE, KIT, own, depth=0).build()
    assert [(cell.browser, cell.answer[:5]) for cell in cells(built)] == [
        ("app", "Yes 2"),
        ("pad", "Yes 1"),
        ("tv", "Yes 2"),
    ]


def test_data_of_2017(with_data):
    compat = {
        "basic_support": {"support": {"ie": added("9.0", flag={"type": "preference", "name": "f"})}},
        "options.id": {"desc": "Id", "support": {"edge": added("true")}, "status": {"obsolete": True}},
    }
    built = with_data(
        TABLE + '-- b.md --\n{{Compat("kit.options.id")}}\n',
        {"version": "1.0.0", "data": {"kit": {"__compat": compat}}},
    )
    assert built.build().codes == ["QuestionableCompatData"]
    assert [cell[:2] for cell in cells(built)] == [
        ("edge", "unknown"),
        ("ie", "no"),
        ("edge", "yes"),
        ("ie", "unknown"),
    ]
    assert "Id deprecated" in words(built.read("b.html"))


def test_stated_generation_decides_whether_text_is_markdown(with_data):
    lone = {"kit": feature({"app": added("1", notes="`a`")})}
    assert "`a`" in with_data(TABLE, lone).build().html("a.html")
    stated = with_data(TABLE, lone, data={"path": "inc/0.json", "generation": "source"})
    assert "<code>a</code>" in stated.build().html("a.html")


@pytest.mark.parametrize(
    ("node", "settings", "shown"),
    [
        (
            feature(everywhere("2")),
            {},
            ("high", "Baseline: widely available. In every core browser since 2021-08-31."),
        ),
        (feature(everywhere("≤2")), {"date": "2024-02-28"}, ("low", "since ≤2021-08-31")),
        (feature(everywhere("2")), {"date": "2024-02-29"}, ("high", "")),
        (feature(everywhere("1"), {"part": feature(everywhere("3"))}), {}, ("high", "Some parts")),
        (
            feature(everywhere("1", safari=added("1", prefix="-x-"))),
            {},
            ("limited", "Not fully supported in Safari."),
        ),
        (feature(everywhere("1"), status={"deprecated": True}), {}, ("limited", "Deprecated.")),
    ],
)
def test_baseline(with_data, node, settings, shown):
    level, text = banner(with_data(TABLE, {"browsers": WEB, "kit": node}, **settings).build(), "baseline")
    assert level == shown[0]
    assert shown[1] in text


def test_no_baseline_for_own_platforms_or_when_turned_off(with_data):
    assert not banner(with_data(TABLE, {"browsers": WEB}, KIT).build(), "baseline")
    assert not banner(
        with_data(TABLE, {"browsers": WEB, "kit": feature(everywhere("1"))}, baseline=False).build(), "baseline"
    )


@pytest.mark.parametrize(
    ("name", "targets", "shown"),
    [
        (
            "kit",
            {"app": 1, "pad": "2.5"},
            ("yes", "Covers every target: App 1, Pad 2.5. Sub-features that do not: 2."),
        ),
        ("kit.old", {"app": "2"}, ("no", "Does not cover: App 2.")),
        ("kit.old", {"app": "2", "pad": "1"}, ("no", "Does not cover: App 2, Pad 1.")),
        ("kit.old.deep", {"app": "1"}, ("unknown", "Not known to cover: App 1.")),
    ],
)
def test_targets(with_data, name, targets, shown):
    assert banner(with_data(TABLE.replace("kit", name), targets=targets).build(), "targets") == shown


@pytest.mark.parametrize(
    ("version", "targets", "shown"),
    [
        ("2", "widely", ("yes", "Covers every target: Baseline widely available.")),
        ("3", "Baseline widely available", ("no", "Does not cover: Baseline widely available.")),
        ("3", "newly-available", ("yes", "Covers every target: Baseline newly available.")),
        ("10", "low", ("no", "Does not cover: Baseline newly available.")),
        ("2", 2021, ("yes", "Covers every target: Baseline 2021.")),
        ("2", "baseline 2020", ("no", "Does not cover: Baseline 2020.")),
        ("≤2", "2020", ("unknown", "Not known to cover: Baseline 2020.")),
        ("2", {"baseline": 2021, "safari": "1"}, ("no", "Does not cover: Safari 1.")),
    ],
)
def test_baseline_as_a_target(with_data, version, targets, shown):
    built = with_data(TABLE, {"browsers": WEB, "kit": feature(everywhere(version))}, targets=targets).build()
    assert (built.codes, banner(built, "targets")) == ([], shown)


def test_unreadable_baseline_target_is_located(with_data):
    finding = with_data(TABLE, targets="wide").build().finding
    assert (finding.location.pointer, "widely available" in finding.help) == ("/docbuild/compat/targets", True)


def test_specifications_come_from_the_page_the_feature_or_its_parts(with_data):
    data = KIT | {
        "group": {
            "a": feature({}, spec_url=["https://example.org/a#%C3%A9", "javascript:x"]),
            "b": feature({}, spec_url="https://example.org/a#%C3%A9"),
        }
    }
    built = with_data(
        "-- a.md --\n---\nbrowser-compat: [kit, group]\n---\n{{Specifications}}\n"
        "-- b.md --\n---\nbrowser-compat: kit\nspec-urls: https://example.org/own\n---\n{{Specifications}}\n",
        data,
    ).build()
    assert words(built.html("a.html")) == "example.org/kit # all example.org/a # é"
    assert words(built.html("b.html")) == "example.org/own"


@pytest.mark.parametrize(
    ("text", "where", "advice"),
    [
        ("---\nbrowser-compat: kit.odl\n---\n{{Compat}}", "CompatFeatureNotFound a.md:2:17", "`kit.old`?"),
        ('{{Specifications("tools.deep")}}', "CompatFeatureNotFound a.md:1:1", "`kit.old.deep`?"),
        ("\n{{Compat}}", "CompatFeatureNotFound a.md:2:1", "browser-compat"),
        ('{{Compat("kit", deep=1)}}', "InvalidCompatMacro a.md:1:1", "depth=1"),
        ('{{Compat("kit", columns="ap")}}', "UnknownBrowser a.md:1:1", "`app`?"),
    ],
)
def test_faulty_request_is_located(with_data, text, where, advice):
    built = with_data("").write("a.md", text).build()
    assert built.where == where
    assert advice in built.finding.help


def test_unknown_target_is_said_at_its_place_in_the_config(with_data):
    finding = with_data(TABLE, targets={"apps": "1"}).build().finding
    assert (finding.code, finding.location.pointer) == ("UnknownBrowser", "/docbuild/compat/targets/apps")


@pytest.mark.parametrize(
    ("data", "place"),
    [
        ("{\n  oops", "2:3"),
        ('{"kit": {"__compat": {"support": {\n"app": {"version_added": 3}}}}}', "2:26"),
        ('{"kit": {"__compat": {"support": {\n"app": "mirror"}}}}', "2:8"),
        ('{"__meta": {}, "kit": {\n "__compat": {"support": {"app": 3}}}}', "2:2"),
    ],
)
def test_faulty_data_is_located_and_the_page_is_built(with_data, data, place):
    built = with_data(TABLE, data).build().build()
    errors = [finding.location for finding in built.findings if finding.code == "InvalidCompatData"]
    assert [f"{error.file}:{error.line}:{error.column}" for error in errors] == [f"inc/0.json:{place}"]
    assert built.has("a.html")


@pytest.mark.parametrize(
    ("note", "html"),
    [
        ("<code>a<code/> <track>", "<code>a</code> &lt;track&gt;"),
        ("<A HREF=https://example.org onclick=x>a", '<a href="https://example.org">a</a>'),
        ("<a href='java\tscript:x'>a</a> &amp; b", "<a>a</a> &amp; b"),
    ],
)
def test_notes_are_made_safe(note, html):
    assert sanitise(note) == html
