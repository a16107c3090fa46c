"""File patterns in the forms that DocFX takes, and slips in JSON and YAML."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.project.glob_index import GlobIndex
from docbuild.project.globs import GlobList, Globs
from docbuild.schema import merge
from docbuild.templates import scripts
from tests.helpers.generators import seeded
from tests.helpers.sites import list_of, schema, string

PATHS = ["a.md", "a.yml", "a,b.md", "d/1.md", "d/e/b.yml", "d/c.png"]


@pytest.mark.parametrize(
    ("pattern", "taken"),
    [
        ("*/**.{md|yml}", ["d/1.md", "d/e/b.yml"]),
        ("d/**/*.md|*.yml", ["d/1.md", "d/e/b.yml"]),
        ("d/**.md|yml", ["d/1.md", "d/e/b.yml"]),
        ("d/*.(md|png)", ["d/1.md", "d/c.png"]),
        ("/d//*.md", ["d/1.md"]),
        ("***/*.yml", ["a.yml", "d/e/b.yml"]),
        ("d/***", ["d/1.md", "d/e/b.yml", "d/c.png"]),
        ("!!a.md", ["a.md"]),
        (r"{a\,b,x}.md", ["a,b.md"]),
        (r"d/[\d].md", ["d/1.md"]),
        ("[a|b].md", ["a.md"]),
    ],
)
def test_pattern(pattern, taken):
    globs = Globs([pattern])
    assert [path for path in PATHS if globs.match(path)] == taken
    assert globs.may_match_below("d") or "/" not in "".join(taken)


def joined(*pieces):
    return st.lists(st.sampled_from(pieces), min_size=1, max_size=5).map("".join)


@seeded(150)
@given(
    st.lists(joined("a", "B", "É", "/", "./", ".", "*", "**", "?", "{a,b}", "[ab]", "|", "!", "\\"), max_size=5),
    st.lists(joined("a", "b", "é", "a/", "b/", ".a"), max_size=8),
)
def test_index_misses_no_pattern(patterns, paths):
    for path in paths:
        matching = [number for number, pattern in enumerate(patterns) if Globs([pattern]).match(path)]
        assert GlobList(patterns).matching(path) == matching
        assert Globs([*patterns, *(f"x{number}" for number in range(40))]).match(path) == bool(matching)


@pytest.mark.parametrize("form", ["p§/index.md", "p§/**", "**/p§/*.{md,yml}"])
def test_path_is_tried_against_few_of_many_patterns(form):
    index = GlobIndex([form.replace("§", str(number)) for number in range(500)])
    assert index.candidates("P7/index.md") == [7]


def test_repeated_keys_in_json_are_located():
    findings = []
    text = '{"a": {"b": "{\\"b\\":", /* "b": */ "\\u0062": 2},\n "b": [{"b": 1}], "a": 3,}'
    assert parse_json(text, "f", codes.INVALID_CONFIG, report=findings.append).value == {"a": 3, "b": [{"b": 1}]}
    assert [(finding.code, finding.location.line, finding.location.column) for finding in findings] == [
        ("DuplicateKey", 1, 35),
        ("DuplicateKey", 2, 19),
    ]


@pytest.mark.parametrize("file", ["meta.json", "t/token.json", "t/languages/de.json", "t/schemas/A.schema.json"])
def test_repeated_key_and_legacy_encoding_in_the_files_of_a_site(site, file):
    text = schema({}, description="Café").replace("\\u00e9", "é").replace("{", '{"type": "object", ', 1)
    built = site("-- index.md --\na\n-- meta.json --\n{}\n", globalMetadataFiles="meta.json")
    built.write(file, text.encode("cp1252")).build()
    assert sorted((finding.code, finding.location.file) for finding in built.findings) == [
        ("DuplicateKey", file),
        ("InvalidEncoding", file),
    ]


@pytest.mark.parametrize("line", ["\t", "  \t ", "\t# comment"])
def test_line_of_tabs_is_empty(line):
    parsed = parse_yaml(f"a:\n- 1\n{line}\n- b: c\n{line}\nd: 1.10\n", "f")
    assert parsed.value == {"a": [1, {"b": "c"}], "d": 1.1}
    assert (parsed.locate(("d",)).line, parsed.raw_scalar(parsed.value, "d")) == (6, "1.10")


def test_tab_in_a_block_of_text_is_kept():
    assert parse_yaml("a: |\n  b\n  \t\n  c\n", "f").value == {"a": "b\n\t\nc\n"}


def test_hint_is_never_what_was_written():
    assert did_you_mean("tide", ["tide", "tides"]) is None
    assert did_you_mean("Tide", ["tide"]) == "did you mean `tide`?"


def test_list_is_indexed_once_for_many_overwrite_sections(site, monkeypatch):
    made = []
    index = merge._ItemIndex
    monkeypatch.setattr(merge, "_ItemIndex", lambda *arguments: made.append(1) or index(*arguments))
    kit = schema({"uid": string("uid"), "parts": list_of({"name": string(mergeType="key"), "text": string()})})
    parts = "".join(f"- name: p{number}\n" for number in range(20))
    sections = "".join(
        f"---\nuid: k\nparts:\n- {{name: p{number}, text: t{number}}}\n---\n" for number in range(20)
    )
    built = site(f"-- t/schemas/Kit.schema.json --\n{kit}\n-- k.yml --\n### YamlMime:Kit\nuid: k\nparts:\n{parts}")
    assert "t19" in built.write("ow/k.md", sections).build().html("k.html")
    assert len(made) <= 2


def test_script_that_runs_out_of_time_costs_only_its_own_pages(site, monkeypatch):
    pytest.importorskip("quickjs")
    monkeypatch.setattr(scripts, "TIME_LIMIT_SECONDS", 0.2)
    monkeypatch.setattr(scripts, "_MAX_TIME_OUTS", 1)
    monkeypatch.setattr(scripts, "_SHORT_LIMIT_SECONDS", 0.1)
    script = 'exports.preTransform = function (model) { while (model.title == "Slow") {} return model; };'
    built = site(
        f"-- t/conceptual.extension.js --\n{script}\n-- a.md --\n# Slow\n-- b.md --\n# Slow\n-- c.md --\nc\n"
    )
    assert built.build(jobs=1).has("c.html")
    assert sorted(finding.message.rpartition(" ")[2] for finding in built.findings) == ["`a.md`", "`b.md`"]


def test_repeated_key_in_a_file_that_a_reference_names(site):
    api = '{"openapi": "3.1.0", "info": {"title": "A", "version": "1"}, "paths": {"/a": {"$ref": "a.json"}}}'
    built = site(f'-- api.json --\n{api}\n-- a.json --\n{{"summary": "a", "summary": "b"}}', content="api.json")
    assert built.build().where == "DuplicateKey a.json:1:18"


def test_markdown_extension_is_built_where_a_pattern_names_it(site):
    assert site("-- d/a.markdown --\na\n-- d/b.md --\n", content="d/**").build().codes == ["UnknownContentType"]
    assert site(content="d/*.{md,markdown}").build().html("d/a.html") == "<p>a</p>"


@pytest.mark.parametrize(("start", "line"), [("", 2), ("# YAML\n", 3)])
def test_repeated_key_in_an_xref_map(site, start, line):
    built = site("-- index.md --\n", xref="t/map").write("t/map", start + '{"references": [],\n"references": []}')
    assert built.build().finding.code == "DuplicateKey"
    assert f"on line {line}, `references` is set twice" in built.finding.message
