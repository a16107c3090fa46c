"""Each quick way to read or write gives what the plain way gives."""

import json
import subprocess
import sys
import tarfile
from contextlib import suppress

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.fast_path import FastPathMiss
from docbuild.formats.front_matter import split_front_matter
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.text import decode
from docbuild.formats.yaml_as_json import read_json_line
from docbuild.formats.yaml_events import read_events
from docbuild.formats.yaml_fast import read_lines
from docbuild.formats.yaml_reader import parse_yaml, read_by_entries
from docbuild.formats.yaml_writer import yaml_of_list
from docbuild.project.globs import fast_matcher, full_matcher, is_everyday
from docbuild.system.serialization import Html
from tests.helpers.generators import json_values, seeded, yaml_texts


def quick_readers_agree(text):
    """Gives how many of them took the text."""
    values = []
    for read in (read_json_line, read_lines, read_by_entries, read_by_entries):
        with suppress(FastPathMiss):
            values.append(read(text))
    if values:
        data, findings = ParsedFile(None, text, "f"), []
        expected = read_events(data, codes.INVALID_YAML_FILE, findings.append, {})
        assert (findings, data.spellings) == ([], {})
        # Unlike `==`, this tells 1 from true and sees the order of keys.
        assert [repr(value) for value in values] == [repr(expected)] * len(values)
    return len(values)


@seeded(500)
@given(yaml_texts())
def test_quick_yaml_readers_agree_with_libyaml(text):
    quick_readers_agree(text)


@seeded(500)
@given(st.dictionaries(st.text(), json_values()), st.booleans())
def test_yaml_that_is_json_is_read_as_libyaml_reads_it(value, escapes_all):
    quick_readers_agree(f"### YamlMime:Thing\n{json.dumps(value, ensure_ascii=escapes_all)}\n")


@pytest.mark.parametrize(
    ("text", "readers"),
    [
        ('# c\n{"a": ["x\\n\\"y\\/", true, null], "b":{"é": "1.10"}}\n', 1),
        ('{"a": 1.10}\n', 0),
        ('{"a": "x", "a": "y"}\n', 0),
        ('{"<<": {"a": "x"}}\n', 0),
        ('{"a": "x"} # c\n', 0),
        ('{"a": ' + "[" * 500 + "]" * 500 + "}\n", 0),
        ("# c\na: 1\nb:\n- x: 'it''s'\n  y:\n  - true # c\n-\n- []\nc:\n  d: \"e\"\n", 1),
        ("a:\n- x: 1\n- x: 1\nb:\n- 2\n", 3),
        ("a:\n- x: >-\n    long\n\n    text\n- |+\n  kept\n\nb: [1]\n", 2),
        ("a: 'one\n- two\nb: three'\n", 0),
        ("a:\n- 'one\n- two'\n", 0),
        ("a:\n- &x one\n- *x\n", 0),
        ("a:\n- 1.10\n", 0),
        ("a:\n- b: 1\n  b: 2\n", 0),
        ("a:\n- one\na:\n- two\n", 0),
        ("a:\n- one\u2028- two\n", 0),
    ],
)
def test_what_the_quick_yaml_readers_take(text, readers):
    assert quick_readers_agree(text) == readers


def test_remembered_entries_are_copies():
    first, second = read_by_entries("a:\n- b: [1]\n- b: [1]\n")["a"]
    first["b"].clear()
    assert second == read_by_entries("c:\n- b: [1]\n")["c"][0] == {"b": [1]}


def test_fault_in_a_long_file_has_its_own_line():
    with pytest.raises(FindingError) as raised:
        parse_yaml("a:\n" + "- b: c\n" * 2000 + "- b: c: d\n", "f")
    assert raised.value.finding.location.line == 2002


@pytest.mark.parametrize("name", ["docfx", "learn-de", "maui", "msal-java", "office-scripts-2020", "shape-engine"])
def test_quick_yaml_readers_agree_on_real_sites(shared, name):
    taken = []
    with tarfile.open(shared / f"data/sites/{name}.tar.xz") as archive:
        for member in archive:
            if member.name.endswith((".yml", ".md")) and member.size < 60_000:
                text = decode(archive.extractfile(member).read())[0]
                text = split_front_matter(text)[0] if member.name.endswith(".md") else text
                taken += [quick_readers_agree(text)] if text else []
    assert any(taken)


@seeded(60)
@given(
    st.lists(st.dictionaries(st.sampled_from(["uid", "on", "a: b", "1"]), json_values(), min_size=1), min_size=1)
)
def test_written_yaml_reads_back_in_both_versions(items):
    text = yaml_of_list(items)
    assert repr(parse_yaml(text, "f").value) == repr(yaml.safe_load(text)) == repr(items)


def test_html_is_written_as_text():
    assert yaml_of_list([{"a": Html("<b>"), "c": [Html("x\ny")]}]) == "- a: '<b>'\n  c:\n  - \"x\\ny\"\n"


def paths(*pieces):
    segment = st.lists(st.sampled_from(pieces), min_size=1, max_size=3).map("".join)
    return st.lists(segment, min_size=1, max_size=4).map("/".join)


@seeded(100)
@given(
    st.lists(paths("a", "B", ".", "*", "*", "**", "?", "+(", "é"), max_size=2),
    st.lists(paths("a", "b", "B", ".", "+(", "É"), min_size=10, max_size=10),
    st.booleans(),
    st.booleans(),
)
def test_everyday_globs_agree_with_wcmatch(patterns, names, case, dot):
    assert all(map(is_everyday, patterns))
    quick, full = (make(tuple(patterns), case, dot) for make in (fast_matcher, full_matcher))
    for name in [*names, *(pattern.replace("*", "a").replace("?", ".") for pattern in patterns)]:
        assert bool(quick(name)) == full(name), name


def test_articles_need_none_of_the_heavy_readers():
    code = r"""
import sys
import docbuild.compat.library, docbuild.links.map_writer, docbuild.pages.overlays, docbuild.pages.loaders
import docbuild.pages.toc_page, docbuild.toc.resolve
from docbuild.project.globs import Globs
docbuild.toc.yaml_toc.read_yaml_toc("- name: A\n  href: a.md\n", "toc.yml", print)
assert Globs(["**/*.{md,yml}"]).match("a/b.md")
print(*sys.modules)
"""
    loaded = set(
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    )
    heavy = {"yaml", "wcmatch", "jsonschema_rs", "markdown_it", "docbuild.schema.model", "docbuild.compat.stack"}
    assert not heavy & loaded
