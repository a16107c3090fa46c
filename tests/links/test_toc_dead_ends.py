"""An item that leads nowhere keeps pointing at the same place, whichever TOC shows it."""

import pytest


@pytest.mark.parametrize(
    ("outer", "inner", "expected"),
    [
        ("href: a/", "href: gone.md#x", "a/gone.md#x"),
        ("href: a/", "href: ~/gone.md", "gone.md"),
        ("href: a/toc.yml", "href: gone.md", "a/gone.md"),
        ("href: a/toc.yml", "href: gone/", "a/gone/"),
    ],
)
def test_missing_target_is_seen_from_the_outer_toc(site, outer, inner, expected):
    built = site("-- p.md --\n", globalMetadata={"_enableSearch": False})
    built.write("toc.yml", f"- name: A\n  {outer}").write("a/toc.yml", f"- name: B\n  {inner}").build()
    item = built.json("toc.json")["items"][0]
    assert item.get("items", [item])[0]["href"] == expected
    assert built.finding.location.file == "a/toc.yml"
