"""Files as people save them give the result of the clean file, or a message that names the cause."""

import codecs
import json
import os
import unicodedata

import pytest

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.json_reader import parse_json_or_yaml
from docbuild.formats.text import decode
from docbuild.project.globs import Globs, exclusions
from docbuild.schema.check_files import load_schema, validate_documents
from tests.helpers.sites import Site, schema, snapshot, string

NO_SEARCH = {"globalMetadata": {"_enableSearch": False}}
COMPAT = {
    "browsers": {"d": {"name": "Désk", "type": "desktop", "releases": {"2.10": {"release_date": "2025-01-20"}}}},
    "x": {"y": {"__compat": {"support": {"d": {"version_added": "2.10"}}}}},
}
FILES = {
    "a.md": '---\ntitle: Café\n---\n# Héllo\n\n[b](b.yml)\n\n{{Compat("x.y")}}\n',
    "b.yml": "### YamlMime:X\ntitle: Crème\nbody: |\n  One\n\n  *two*\n",
    "toc.yml": "- name: Thé\n  href: a.md\n- href: b.yml\n",
    "t/schemas/X.schema.json": schema({"body": string("markdown", title="Récit")}).replace("\\u00e9", "é"),
    "t/token.json": '{"inThisArticle": "Détails"}',
    "t/partials/own.jinja": "déjà",
    "m.json": '{"_appName": "Pâté"}',
    "c.json": json.dumps(COMPAT, indent=1, ensure_ascii=False),
}
SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "two marks": lambda text: codecs.BOM_UTF8 + text.encode("utf-8-sig"),
    "utf-16 and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "cr and ctrl-z": lambda text: text.replace("\n", "\r").encode() + b"\x1a",
}


def every_kind_of_file(root, save):
    built = Site(
        root, top={"docbuild": {"compat": {"data": ["c.json"]}}}, globalMetadataFiles="m.json", **NO_SEARCH
    )
    for path, text in (FILES | {"docfx.json": "// Réglages\n" + (root / "docfx.json").read_text("utf-8")}).items():
        built.write(path, save(text))
    return built.build()


@pytest.mark.parametrize("form", SAVED_AS)
def test_encodings_and_line_ends(tmp_path, form):
    clean, saved = (every_kind_of_file(tmp_path / name, save) for name, save in (("a", str), ("b", SAVED_AS[form])))
    assert saved.codes == []
    assert "Désk" in saved.html("a.html")
    assert snapshot(saved.root / "_site") == snapshot(clean.root / "_site")


def test_windows_1252_is_read_and_said_for_each_file(tmp_path):
    clean = every_kind_of_file(tmp_path / "a", str)
    saved = every_kind_of_file(tmp_path / "b", lambda text: text.encode("cp1252"))
    warned = {each.location.file for each in saved.findings if each.code == "InvalidEncoding"}
    assert warned == {*FILES, "docfx.json"}
    assert snapshot(saved.root / "_site") == snapshot(clean.root / "_site")


@pytest.mark.parametrize("data", [b"a\0b, as a fixed-width export leaves it", b"\0" * 8, b"a\0b"])
def test_zeros_alone_do_not_make_a_file_utf_16(data):
    assert decode(data) == (data.decode(), 0)


def test_names_of_files(site):
    built = site(
        """
        -- TOC.yml --
        - href: sub\\a b.MD
        - href: sub/100%25 %23.yaml
        - href: sub\\
        -- sub/Toc.YAML --
        - href: a%20b.MD
        -- sub/a b.MD --
        # A
        -- sub/100% #.yaml --

        ---
        #YamlMime: X
        title: B
        """,
        content="**\\*.{md,yml,yaml}",
        **NO_SEARCH,
    )
    built.write("t/schemas/X.schema.json", schema({})).build()
    assert built.codes == []
    hrefs = [(each["name"], each["href"]) for each in built.json("TOC.json")["items"]]
    assert hrefs == [("A", "sub/a%20b.html"), ("B", "sub/100%25%20%23.html"), ("sub", "sub/a%20b.html")]


def test_a_folder_is_not_listed_for_each_of_its_accents_and_missing_files(site, monkeypatch):
    listed, listdir = [], os.listdir
    monkeypatch.setattr(os, "listdir", lambda folder: listed.append(str(folder)) or listdir(folder))
    built = site("-- a.md --\n" + "".join(f"[a](d/é{n}.md)\n\n[!include[](d/q{n}.md)]\n\n" for n in range(20)))
    for number in range(20):
        built.write(unicodedata.normalize("NFD", f"d/é{number}.md"), "")
    assert built.build().codes == ["include-not-found"] * 20
    # Once to read it, and once to look for the missing files in another letter case.
    assert listed.count(str(built.root / "d")) == 2


def test_patterns_take_backslashes_and_either_form_of_an_accent():
    assert Globs(["docs\\**\\*.md"]).match("docs/a/b.md")
    assert exclusions(["obj\\"], case=False, dot=False).covers("obj")
    assert Globs(["a\\[1\\].md"]).match("a[1].md")
    for pattern, name in (("NFC", "NFD"), ("NFD", "NFC")):
        assert Globs([unicodedata.normalize(pattern, "café/*")]).match(unicodedata.normalize(name, "café/a"))


@pytest.mark.parametrize(
    "member",
    [
        {"properties": {key: string() for key in "abcdefgh"}},
        {"additionalProperties": string()},
        {"allOf": [{"patternProperties": {".": {"anyOf": [string(), {"type": "array"}]}}}]},
        {"additionalProperties": {"enum": ["no", "on", "=", "1.10", "007", "2024-01-02", "True", "3"]}},
    ],
)
def test_strings_stay_as_typed_by_any_keyword(site, member):
    typed = dict(zip("abcdefgh", ["no", "on", "=", "1.10", "007", "2024-01-02", "True", "3"], strict=True))
    built = site("-- t/X.html.primary.tmpl --\n" + " ".join(f"{{{{m.{key}}}}}" for key in typed), **NO_SEARCH)
    built.write("a.yml", "### YamlMime:X\nm:\n" + "".join(f"  {key}: {text}\n" for key, text in typed.items()))
    built.write("t/schemas/X.schema.json", schema({"m": member})).build()
    assert (built.codes, built.html("a.html").split()) == ([], list(typed.values()))


@pytest.mark.parametrize(
    ("file", "start"),
    [
        ("b.yml", "### YamlMime:ManagedReference"),
        ("toc.yml", "items: []"),
        ("api.yml", "openapi: 3.0.0"),
        ("b.schema.yml", "type: object"),
        ("t/schemas/B.schema.yml", "$schema: x\nversion: '1'\ntype: object"),
    ],
)
def test_repeated_key_draws_a_warning(site, file, start):
    built = site("-- a.md --\n", **NO_SEARCH).write(file, f"{start}\ntitle: A\ntitle: B\n").build()
    assert built.where == f"DuplicateKey {file}:{start.count(chr(10)) + 3}:1"


def test_repeated_key_in_a_config_and_in_front_matter(site):
    built = site("-- a.md --\n---\nk: 1\nk: 2\n---\n-- docfx.yml --\nbuild:\n  content: b.md\n  content: a.md\n")
    built.remove("docfx.json").build()
    assert [(each.code, each.location.file, each.location.line) for each in built.findings] == [
        ("DuplicateKey", "a.md", 3),
        ("DuplicateKey", "docfx.yml", 3),
    ]
    assert built.has("a.html")


def test_number_in_quotes_is_refused_with_advice(site):
    built = site("-- a.yml --\n### YamlMime:X\nn: '3'\n", **NO_SEARCH)
    built.write("t/schemas/X.schema.json", schema({"n": {"type": "integer"}})).build()
    assert (built.where, built.finding.help) == ("ViolateSchema a.yml:2:4", "remove the quotes")


def test_setting_that_looks_like_a_number(site):
    built = site("-- a.md --\n-- docfx.yml --\nbuild:\n  content:\n  - files: a.md\n    dest: 2.10\n")
    assert built.remove("docfx.json").build().has("2.10/a.html")


def test_fault_below_an_empty_first_document_has_its_line(site):
    built = site("-- a.yml --\n---\n### YamlMime:X\n---\nn: x\n", **NO_SEARCH)
    assert built.write("t/schemas/X.schema.json", schema({"n": {"type": "array"}})).build().where.endswith(":4:4")


def test_local_date_in_compat_data_is_refused(tmp_path):
    built = every_kind_of_file(tmp_path, lambda text: text.replace("2025-01-20", "20/01/2025"))
    assert built.where == "InvalidCompatData c.json:8:22"
    assert "20/0" not in built.html("a.html")


@pytest.mark.parametrize(
    ("file", "text", "advice"),
    [
        ("a.yml", "```yaml\na: 1\n```\n", "code fence"),
        ("a.json", "```json\n{}\n```\n", "code fence"),
        ("a.yml", "a:\xa0b\nc: d\n", "the line above has a no-break space"),
        ("a.yml", "a: b\nc:\xa0d\n", "this line has a no-break space"),
        ("a.yml", 'a: "docs\\guide"', "single quotes"),
        ("a.yml", 'a: "C:\\Users"', "single quotes"),
        ("a.json", '{"a": "docs\\guide"}', "backslash"),
        ("a.json", "{“a”: 1}", "straight double quotes"),
        ("a.json", '{\u200b"a": 1}', "U+200B"),
        ("a.json", "\n", "empty"),
    ],
)
def test_advice_names_the_cause(file, text, advice):
    with pytest.raises(FindingError) as raised:
        parse_json_or_yaml(text, file, codes.INVALID_CONFIG)
    assert advice in raised.value.finding.help


@pytest.mark.parametrize("written", ["my café/b.json", "my%20caf%C3%A9/b.json", "my café\\b.json"])
def test_ref_to_a_file_with_an_odd_name_is_enforced(tmp_path, monkeypatch, written):
    monkeypatch.chdir(tmp_path)
    files = Site(tmp_path).write("my café/b.json", '{"type": "string"}').write("d.json", '{"a": 1}')
    files.write("s.json", json.dumps({"properties": {"a": {"$ref": written}}}))
    findings = []
    validate_documents(load_schema("s.json", None, findings.append), None, ["d.json"], findings.append)
    assert [each.message for each in findings] == ["`a` must be a string, but is a number"]


def test_ref_takes_either_form_of_an_accent(site):
    built = site(content="s.json", **NO_SEARCH).write("cafe\u0301.json", '{"description": "Found"}')
    built.write("s.json", json.dumps({"properties": {"a": {"$ref": "caf\u00e9.json"}}})).build()
    assert (built.codes, "Found" in built.html("s.html")) == ([], True)
