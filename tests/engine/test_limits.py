"""Past a limit there is a refusal with its place. Without their guards, these inputs would not end."""

import gzip
import json
import lzma

import pytest

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError
from docbuild.formats.json_reader import parse_json
from docbuild.formats.reading import read_bounded
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.system import compression
from docbuild.system.limits import MAX_DEPTH, MAX_FILE_BYTES
from docbuild.toc.markdown_toc import read_markdown_toc
from tests.helpers.sites import schema, string

JSON_CS = "https://schemas.microsoft.com/experimental/json-cs/v0"


@pytest.fixture
def plain(site):
    """A site with a sound page, which every refusal must leave alone."""
    content = [{"files": "**/*.{md,yml,schema.json}", "exclude": "t/**"}]
    return lambda **top: site(
        "-- a.md --\n# A\n", top=top, content=content, globalMetadata={"_enableSearch": False}
    )


def grow(file, size):
    with file.open("wb") as stream:
        stream.truncate(size)


@pytest.mark.parametrize("name", ["big.md", "big.yml", "toc.yml", "docfx.json"])
def test_file_size(plain, name):
    built = plain()
    grow(built.root / name, MAX_FILE_BYTES + 1)
    assert (built.build().finding.code, built.finding.location.file) == ("TooLarge", name)
    assert built.has("a.html") or name == "docfx.json"


def test_file_at_the_limit_is_read(tmp_path):
    grow(tmp_path / "a", 10)
    assert read_bounded(tmp_path / "a", "a", most=10) == bytes(10)


@pytest.mark.parametrize("read", [parse_yaml, lambda text, file: parse_json(text, file, codes.INVALID_CONFIG)])
def test_nesting(read):
    assert read("[" * (MAX_DEPTH + 1) + "]" * (MAX_DEPTH + 1), "f").value
    for depth in (MAX_DEPTH + 2, 100_000):
        with pytest.raises(FindingError, match=r"nested more than|nesting depth") as raised:
            read("\n" + "[" * depth + "]" * depth, "f")
        assert raised.value.finding.location.line == 2


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(["a0: &a0 [x]", *(f"a{n}: &a{n} [{f'*a{n - 1},' * 101}]" for n in range(1, 9))]),
        "a: &a " + "x" * 100_000 + "\nb: [" + "*a," * 200 + "]",
        "a: &a {? " + "x" * 100_000 + ": 1}\nb: [" + "*a," * 200 + "]",
        "\n".join(["a0: &a0 []", *(f"a{n}: &a{n} [[[*a{n - 1}]]]" for n in range(1, 100))]),
    ],
    ids=["values", "characters", "keys", "depth"],
)
def test_aliases(text):
    with pytest.raises(FindingError, match="aliases"):
        parse_yaml(text, "f")


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress])
def test_compressed_data(pack, monkeypatch):
    monkeypatch.setattr(compression, "_KEPT_ON_TRUST", 100)
    assert compression.decompress(pack(b"a" * 500) + pack(b"b" * 500), 1000) == b"a" * 500 + b"b" * 500
    with pytest.raises(compression.UnpacksTooLarge):
        compression.decompress(pack(bytes(1001)), 1000)


def test_compat_archive(plain):
    built = plain(docbuild={"compat": {"data": ["c.json.gz"]}}).write("a.md", '{{Compat("a")}}')
    assert built.write("c.json.gz", gzip.compress(bytes(1 << 20)) * 5000).build().codes == ["TooLarge"]


def linked(count, link, prefix="#/definitions/"):
    return {f"d{n}": link({"$ref": f"{prefix}d{n + 1}"}) for n in range(count)} | {f"d{count}": string()}


CHAINS = {
    "long": linked(300, lambda ref: ref),
    "multiplying": linked(40, lambda ref: {"anyOf": [ref, ref]}),
}


@pytest.mark.parametrize("chain", CHAINS)
@pytest.mark.parametrize("file", ["x.schema.json", "t/schemas/X.schema.json"])
def test_chains_of_references(plain, chain, file):
    text = schema({"a": {"$ref": "#/definitions/d0"}}, definitions=CHAINS[chain])
    built = plain().write(file, text if file.startswith("t/") else text.replace("$schema", "$comment")).build()
    assert (built.finding.code, built.finding.location.file, built.has("a.html")) == ("TooDeep", file, True)


@pytest.mark.parametrize("order", [list, reversed])
def test_chains_in_json_cs(plain, order):
    def link(ref):
        return {"type": "object", "abstract": True, "$extends": ref["$ref"], "properties": {}}

    types = linked(300, link, "#/") | {"d300": {"type": "object", "abstract": True, "properties": {"a": string()}}}
    built = plain().write("x.schema.json", json.dumps({"$schema": JSON_CS, **dict(order(types.items()))}))
    assert "TooDeep" in built.build().codes


def test_loop_of_references_ends_and_a_long_way_of_properties_is_no_chain(plain):
    definitions = linked(400, lambda ref: {"properties": {"a": ref}}) | {
        "loop": {"allOf": [{"$ref": "#/definitions/loop"}]}
    }
    members = {"a": {"$ref": "#/definitions/d0"}, "b": {"$ref": "#/definitions/loop"}}
    built = plain().write("t/schemas/X.schema.json", schema(members, definitions=definitions))
    assert built.write("x.yml", "### YamlMime:X\na: {a: {}}\nb: 1").build().codes == []


def nested(depth, innermost):
    return innermost if not depth else [nested(depth - 1, innermost)]


UNION = {"anyOf": [{"type": "array", "items": {"$ref": "#/definitions/U"}}] * 3}


@pytest.mark.parametrize(
    ("document", "expected"),
    [({"u": nested(40, 1)}, "too deeply to say where"), ({"u": nested(40, []), "n": []}, "`n` must be a string")],
)
def test_fault_of_a_document_with_nested_unions(plain, document, expected):
    members = {"u": {"$ref": "#/definitions/U"}, "n": string()}
    built = plain().write("t/schemas/X.schema.json", schema(members, definitions={"U": UNION}))
    assert expected in built.write("x.yml", f"### YamlMime:X\n{json.dumps(document)}").build().finding.message


def test_examples_with_nested_unions(plain):
    built = plain().write(
        "x.schema.json", json.dumps({"definitions": {"U": UNION}, "examples": [nested(40, 1)], **UNION})
    )
    lists = {name: {"type": "array", "items": {"$ref": "#/U"}} for name in "AB"}
    union = {"type": [{"$ref": "#/A"}, {"$ref": "#/B"}], "examples": [{"value": nested(40, 1)}]}
    built.write("y.schema.json", json.dumps({"$schema": JSON_CS, "$root": "#/U", "U": union, **lists})).build()
    assert (built.finding.code, built.finding.location.file, built.has("x.schema.html")) == (
        "TooDeep",
        "y.schema.json",
        True,
    )


def test_defaults_that_multiply(plain):
    definitions = linked(40, lambda ref: {"default": {}, "properties": {"a": ref, "b": ref}})
    built = plain().write(
        "t/schemas/X.schema.json", schema({"a": {"$ref": "#/definitions/d0"}}, definitions=definitions)
    )
    assert built.write("x.yml", "### YamlMime:X\n").build().where == "TooDeep x.yml:0:0"


def with_tocs(built, count, hrefs):
    for n in range(count):
        built.write(f"{n}/toc.yml", "".join(f"- name: x\n  href: ../{each}\n" for each in hrefs(n)))
    return built.write(f"{count}/toc.yml", "- href: ../a.md").build()


@pytest.mark.parametrize(
    ("count", "hrefs"),
    [
        (25, lambda n: [f"{n + 1}/toc.yml"] * 3),
        (14, lambda n: [f"{other}/toc.yml" for other in range(14)]),
        (55, lambda n: [f"{n + 1}/toc.yml"]),
    ],
    ids=["multiplying", "each in all", "deep"],
)
def test_embedded_tocs(plain, count, hrefs):
    built = with_tocs(plain(), count, hrefs)
    assert "TooDeep" in built.codes
    assert built.has("a.html")


def test_toc_may_be_embedded_twice(plain):
    first, second = with_tocs(plain(), 1, lambda n: ["1/toc.yml"] * 2).json("0/toc.json")["items"]
    assert first["items"][0]["href"] == second["items"][0]["href"] == "../a.html"


def test_tocs_that_name_the_next_folder_are_not_nested(plain):
    assert with_tocs(plain(), 60, lambda n: ["a.md", f"{n + 1}/"]).codes == []


def test_long_lines_of_a_markdown_toc():
    lines = ["<!--" * 50_000, "[" + "]( " * 50_000, "[a](b" + ' "' * 50_000 + "c)"]
    assert len(read_markdown_toc("".join(f"# {line}\n" for line in lines), "toc.md").items) == 3


def test_many_faults_in_one_value_each_have_their_place():
    data = parse_yaml("a: |\n" + "  one two\n" * 20_000, "f")
    places = [data.resolve_positions(data.deferred_location(("a",), line, 5)) for line in range(1, 20_001)]
    assert [(each.line, each.column) for each in places] == [(line, 7) for line in range(2, 20_002)]
