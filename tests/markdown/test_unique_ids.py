"""No id is in a page twice, and the first element keeps the one that it had."""

import re

PART = "## Options\nA[^n] [^n]\n\n[^n]: Note\n\n## [One](#tab/one)\na\n"


def ids_of(html):
    return re.findall(' id="([^"]*)"', html)


def test_includes_that_repeat_ids(markdown):
    text = "## Options\n[Link](#options-2)\n\n[!include[](inc/p.md)]\n\n[!include[](inc/p.md)]\n\n## Options 1\n"
    site = markdown(text, f"-- inc/p.md --\n{PART}", ["footnotes"])
    html = site.html("a.html")
    assert not site.findings
    assert len(set(ids_of(html))) == len(ids_of(html))
    expected = ["options", "options-2", "options-3", "options-1"]
    assert re.findall('<h2 id="([^"]*)"', html) == expected
    assert re.findall('class="db-level-2"><a href="#([^"]*)"', site.read("a.html")) == expected
    _, first, second = re.split('<h2 id="options-[23]"', html)
    for part in (first, second):
        assert set(re.findall('(?:href="#|aria-controls=")([^"]*)"', part)) <= set(ids_of(part))


def test_tab_group_within_an_equal_one(markdown):
    tabs = "# [A](#tab/a)\n{}\n\n# [B](#tab/b)\nb\n"
    html = markdown(tabs.format("[!include[](inc/t.md)]"), "-- inc/t.md --\n" + tabs.format("a")).html("a.html")
    outer_a, outer_b, inner_a, inner_b = re.findall('aria-controls="([^"]*)"', html)
    assert re.findall('<section id="([^"]*)"', html) == [outer_a, inner_a, inner_b, outer_b]
    assert len({outer_a, outer_b, inner_a, inner_b}) == 4


def test_members_whose_names_are_not_ascii(site):
    built = site("""
        -- boat.yml --
        ### YamlMime:ManagedReference
        items:
        - {uid: Boat, name: Boat, type: Class, children: [Boat.Имя, Boat.Код]}
        - {uid: Boat.Имя, name: Имя, type: Method, parent: Boat}
        - {uid: Boat.Код, name: Код, type: Field, parent: Boat}
    """).build()
    uids = built.uids()
    assert (uids["Boat.Имя"]["href"], uids["Boat.Код"]["href"]) == ("boat.html#Boat____", "boat.html#Boat____-1")
    assert re.search('id="Boat____"[^>]*>Имя', built.html("boat.html"))
    assert re.search('id="Boat____-1"[^>]*>Код', built.html("boat.html"))
