"""The fragments that docbuild writes in Pagefind's place, and the bare words that Pagefind gets."""

import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from docbuild.render import search_page
from docbuild.theme.search_words import bare_words, with_plain_spaces, with_word_gaps
from tests.helpers.generators import seeded
from tests.helpers.sites import assert_equals_a_clean_build

ON = {"_enableSearch": True}
ODD_PAGES = """
-- a.md --
---
description: Salt & "pepper" <b>
keywords: [C#, "?!"]
---
# Knots: `a<b>` & Q&A
A bowline (really!) holds -- or -1 --- so they say… · x y​z &amp;lt; \\ 😀

## x² नमस्ते
```text
a ??= b;		c
```
<h2 id="a&amp;b">Ampersand</h2><h3></h3><h2 id='q"'>???</h2>

-- d/é #1.md --
# 全文検索
ドキュメント。l’eau
-- e.md --
"""


def fragments(built):
    """Gives each fragment by its file's name, and the names that the index refers to."""
    folder = built.root / "_site/pagefind"
    metadata = b"".join(gzip.decompress(file.read_bytes()) for file in folder.glob("*.pf_meta"))
    files = {file.stem: file.read_bytes() for file in folder.glob("fragment/*")}
    found = {name: json.loads(gzip.decompress(data).removeprefix(b"pagefind_dcd")) for name, data in files.items()}
    return found, {name for name in found if name.encode() in metadata}


def test_the_name_of_every_fragment_is_foreseen(site):
    found, in_use = fragments(site(ODD_PAGES, globalMetadata=ON).build())
    assert in_use == found.keys()
    assert sorted(fragment["url"] for fragment in found.values()) == ["/a.html", "/d/%C3%A9%20%231.html", "/e.html"]


@pytest.mark.parametrize("foresee", [lambda fragment: "0" * 7, lambda fragment: fragment.anchors[0].id[:7]])
def test_a_fragment_has_its_punctuation_even_if_its_name_collides_or_is_not_foreseen(site, monkeypatch, foresee):
    built = site(ODD_PAGES, globalMetadata=ON).build()
    expected, _ = fragments(built)
    monkeypatch.setattr(search_page, "_pagefind_hash", foresee)
    found, in_use = fragments(built.build(cache=False))
    assert {name: found[name] for name in in_use} == expected


def test_a_section_starts_at_the_place_that_its_anchor_names(site):
    found, _ = fragments(site(ODD_PAGES, globalMetadata=ON).build())
    page = next(fragment for fragment in found.values() if fragment["url"] == "/a.html")
    words = page["content"].split()
    assert len(words) == page["word_count"]
    assert {anchor["id"]: words[anchor["location"]] for anchor in page["anchors"][-2:]} == {
        "a&b": "Ampersand.",
        'q"': "???",
    }


def test_a_sites_own_script_gets_excerpts_and_sections_from_pagefind(site, browse, static_host):
    files = "-- d/a b.md --\n# Knots\n- one\n- two\n## Loops, fixed\nIn `Rope.Knots`, a (true) bowline holds.\n"
    root = static_host(site(files, globalMetadata=ON).build().root / "_site")
    ask = """async (query) => {
        const { results } = await (await import("/pagefind/pagefind.js")).search(query);
        const { meta, sub_results: [section] } = await results[0].data();
        return [meta.title, section.title, section.url, section.excerpt.match(/<mark>.*<\\/mark>/)[0]];
    }"""
    page = browse(f"{root}d/a%20b.html")
    place = ["Knots", "Loops, fixed", "/d/a%20b.html#loops-fixed"]
    assert page.evaluate(ask, "holding") == [*place, "<mark>holds.</mark>"]
    assert page.evaluate(ask, '"a true bowline"') == [
        *place,
        "<mark>a</mark> <mark>(true)</mark> <mark>bowline</mark>",
    ]


def test_a_change_of_punctuation_alone_renames_the_fragment(site, tmp_path):
    built = site("-- a.md --\n# A\nWait, no.\n", globalMetadata=ON).build()
    before, _ = fragments(built)
    after, _ = fragments(built.edit("a.md", "Wait,", "Wait:").build())
    assert before.keys().isdisjoint(after)
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_bare_words_keep_what_is_part_of_a_word():
    text = with_word_gaps("(C#, C++) -Force: it's Get-Item -- a_b · System.IO Q&A")
    assert bare_words([text, "", "?"]) == ["C# C++ Force it's Get-Item - a_b . System IO Q&A", "", "."]


@seeded(500)
@given(st.lists(st.text(st.sampled_from("ab -.,·#<&'’検\t\u00a0\u2063\u200b"), max_size=12), min_size=1))
def test_bare_words_keep_their_places(written):
    texts = [with_word_gaps(with_plain_spaces(text).strip()) for text in written]
    assert [len(words.split()) for words in bare_words(texts)] == [len(text.split()) for text in texts]
