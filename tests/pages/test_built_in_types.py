"""The API and Microsoft Learn page types."""

import re

import pytest

from docbuild.diagnostics.finding import discard_finding
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.schema.docfx_dialect import read_docfx_schema
from tests.helpers.sites import REPOSITORY, schema, snapshot, string

SCHEMAS = sorted((REPOSITORY / "themes/default/schemas").iterdir())
TYPES = [file.name.partition(".")[0] for file in SCHEMAS]

MANAGED = """
-- api/Port.yml --
### YamlMime:ManagedReference
items:
- {uid: Port, name: Port, type: Namespace, children: [Port.Crane]}
-- api/Port.Crane.yml --
### YamlMime:ManagedReference
items:
- {uid: Port.Crane, name: Crane, type: Class, children: [Port.Crane.All], summary: "Lifts; see [more](../a.md)."}
- uid: Port.Crane.All
  name: All()
  type: Method
  overload: Port.Crane.All*
  summary: Every crane.
  syntax: {content: List<Crane> All(), return: {type: "List{Port.Crane}"}}
references:
- {uid: Port.Crane.All*, name: All}
- uid: List{Port.Crane}
  spec.csharp:
  - {uid: List`1, name: List, href: "https://example.org/list"}
  - {name: <}
  - {uid: Port.Crane, name: Crane}
  - {name: ">"}
-- a.md --
# A
"""
COURSE = """
-- m/index.yml --
### YamlMime:Module
uid: m
title: Knots
units: [m.1, m.2]
achievement: m.badge
-- m/one.yml --
### YamlMime:ModuleUnit
uid: m.1
title: Bowline
durationInMinutes: 3
-- m/two.yml --
### YamlMime:ModuleUnit
uid: m.2
title: Check
durationInMinutes: 4
quiz:
  questions:
  - content: Does it *slip*?
    choices: [{content: "No", isCorrect: true, explanation: It holds.}, {content: "Yes", isCorrect: false}]
-- achievements.yml --
### YamlMime:Achievements
achievements: [{uid: m.badge, type: badge, title: Sailor}]
"""


@pytest.mark.parametrize("file", SCHEMAS, ids=TYPES)
def test_every_built_in_schema_is_sound(file):
    findings = []
    read_docfx_schema(parse_yaml(file.read_text("utf-8"), file.name, report=discard_finding), "X", findings.append)
    assert findings == []


def test_a_file_with_only_unknown_fields_builds(site):
    built = site()
    for name in TYPES:
        built.write(f"{name}.yml", f"### YamlMime:{name}\nsomething: {{new: [1]}}\n")
    assert built.build().findings == []
    without_page = {name for name in TYPES if not built.has(f"{name}.html")}
    assert without_page == {"Achievements", "ContextObject", "ZonePivotGroups"}


def test_generic_arguments_are_links_and_a_namespace_shows_summaries(site):
    built = site(MANAGED).build()
    assert built.findings == []
    link = '<a class="xref" href="https://example.org/list">List</a>&lt;'
    link += '<a class="xref" href="Port.Crane.html">Crane</a>&gt;'
    assert link in built.html("api/Port.Crane.html")
    assert 'Lifts; see <a href="../a.html">more</a>.' in built.html("api/Port.html")
    assert "summary" not in built.uids()["Port.Crane"]
    assert "Hoists" in built.edit("api/Port.Crane.yml", "Lifts", "Hoists").build().html("api/Port.html")


def test_separate_pages_come_and_go_and_survive_a_lost_cache(site):
    built = (
        site(MANAGED).edit("api/Port.Crane.yml", "references:", "memberLayout: SeparatePages\nreferences:").build()
    )
    assert "<h1>Crane.All</h1>" in built.html("api/Port.Crane.All.html")
    assert 'href="Port.Crane.All.html#Port_Crane_All"' in built.html("api/Port.Crane.html")
    first = snapshot(built.root / "_site")
    for file in (built.root / ".docbuild").rglob("*"):
        if file.is_file() and re.fullmatch("[0-9a-f]{32}", file.name):
            file.unlink()
    built.remove("_site/api/Port.Crane.All.html")
    assert snapshot(built.build().root / "_site") == first
    assert not built.edit("api/Port.Crane.yml", "SeparatePages", "SamePage").build().has("api/Port.Crane.All.html")


def test_a_type_is_text_but_for_its_cross_references(site):
    built = site("""
        -- t.yml --
        ### YamlMime:TSType
        uid: p!T:class
        name: T
        methods:
        - uid: p!T#go:member(1)
          name: go()
          syntax:
            return:
              type: Promise&lt;<xref uid="p!T:class" />[] | <xref uid="q!Far:interface" />&gt; *a* <img src=x>
        -- ow/t.md --
        ---
        uid: p!T#go:member(1)
        summary: *content
        ---
        Goes **on**.
    """).build()
    assert built.findings == []
    shown = (
        'Promise&lt;<a class="xref" href="t.html">T</a>[] | <span class="xref">Far</span>&gt; *a* &lt;img src=x&gt;'
    )
    assert shown in built.html("t.html")
    assert "Goes <strong>on</strong>." in built.html("t.html")
    assert built.uids()["p!T#go:member(1)"]["href"] == "t.html#p_T_go_member_1_"
    assert 'id="p_T_go_member_1_"' in built.html("t.html")


def test_units_are_joined_to_their_module_by_uid(site):
    built = site(COURSE).build()
    assert built.findings == []
    assert "<dt>Duration</dt><dd>7 min</dd>" in built.html("m/index.html")
    assert "<dt>Badge</dt><dd>Sailor</dd>" in built.html("m/index.html")
    assert 'rel="next" href="two.html"' in built.read("m/one.html")
    assert "Unit 2 of 2" in built.html("m/two.html")
    assert "<strong>Correct.</strong>It holds." in built.html("m/two.html")
    built.edit("m/index.yml", "m.1, m.2", "m.2, m.1").build()
    assert 'rel="prev" href="two.html"' in built.read("m/one.html")
    assert built.edit("m/index.yml", "m.1]", "m.3]").build().where == "UidNotFound m/index.yml:4:14"


def test_a_page_offers_the_pivots_that_it_names(site):
    built = site("""
        -- groups.yml --
        ### YamlMime:ZonePivotGroups
        groups:
        - {id: os, prompt: Choose, pivots: [{id: linux, title: Linux}]}
        - {id: other, pivots: [{id: x, title: Unwanted}]}
        -- a.md --
        ---
        zone_pivot_groups: os
        ---
        ::: zone pivot="linux"
        Text
        ::: zone-end
    """).build()
    assert 'value="linux">Linux' in built.read("a.html")
    assert 'id="db-zones"' in built.read("a.html")
    assert "Unwanted" not in built.read("a.html")
    assert ">GNU<" in built.edit("groups.yml", "Linux", "GNU").build().read("a.html")


def test_root_url_moves_the_links_that_start_with_a_slash(site):
    text = '[a](/x?a=1&b=2) [b](//host/y) ![c](/i.png) [d](xref:gone)\n\n`<a href="/z">`'
    built = site(top={"docbuild": {"rootUrl": "https://learn.example/de/"}}).write("a.md", text).build()
    page = built.html("a.html")
    assert re.findall(r'(?:href|src)="([^"]*)"', page) == [
        "https://learn.example/de/x?a=1&amp;b=2",
        "//host/y",
        "https://learn.example/de/i.png",
    ]
    assert "/z&quot;" in page
    assert '<span class="xref">d</span>' in page


def test_a_copied_type_can_be_edited(site, cli):
    built = site("-- f.yml --\n### YamlMime:FAQ\ntitle: Help\n")
    assert cli("theme", "FAQ", "--to", "t", cwd=built.root).stdout.count("created") == 2
    built.edit("t/FAQ.html.primary.jinja", "<h1>", "<h1>Our ")
    assert cli("theme", "FAQ", "--to", "t", cwd=built.root).stdout.count("kept") == 2
    assert built.build().findings == []
    assert "<h1>Our Help</h1>" in built.html("f.html")


def test_an_own_type_with_a_built_in_name_keeps_its_shape(site):
    built = site("-- m.yml --\n### YamlMime:Module\nvoltage: high\n")
    built.write("t/schemas/Module.schema.json", schema({"voltage": string()}))
    assert "<dd>high</dd>" in built.build().html("m.html")


def test_an_empty_uid_in_a_toc_is_a_heading(site):
    assert site("-- toc.yml --\n- {name: Group, uid: ''}\n-- a.md --\n# A\n").build().findings == []


def test_an_unknown_uid_in_a_docstring_is_reported_and_shown_as_a_name(site):
    built = site("-- c.yml --\n### YamlMime:PythonClass\nname: C\nsummary: Like <xref:far.Away>, by @me.\n").build()
    assert built.codes == ["UidNotFound"]
    assert 'Like <span class="xref">far.Away</span>, by @me.' in built.html("c.html")
