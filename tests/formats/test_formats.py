import pytest

from docbuild.diagnostics.finding import FindingError
from docbuild.formats.text import decode
from docbuild.formats.yaml_mime import read_type
from docbuild.formats.yaml_reader import parse_yaml


def test_scalars_follow_yaml_1_2():
    text = (
        "[yes, no, on, =, 12:30, 2024-01-02, 1_0, 007, 0x1F, 1e3, True, ~, '1', !!str 2, 1e999, 9" + "9" * 30 + "]"
    )
    expected = ["yes", "no", "on", "=", "12:30", "2024-01-02", "1_0", 7, 31, 1000.0, True, None, "1", "2", "1e999"]
    assert parse_yaml(text, "f").value == [*expected, "9" * 31]


def test_keys_are_text_and_aliases_are_copies():
    data = parse_yaml("1.10: &a {v: 1.10}\ntrue: *a\nc: {<<: *a, w: 2}", "f")
    assert data.value == {"1.10": {"v": 1.1}, "true": {"v": 1.1}, "c": {"v": 1.1, "w": 2}}
    assert data.value["true"] is not data.value["1.10"]
    assert [data.raw_scalar(each, "v") for each in data.value.values()] == ["1.10"] * 3


@pytest.mark.parametrize(
    ("text", "line", "column"),
    [
        ("a: b: c", 1, 5),
        ("a: 1\nb: 'open\nc: 2\n", 2, 4),
        ("a:\n\t- b", 2, 1),
        ("a: *gone", 1, 4),
        ("a: 1\n---\nb: 2", 2, 1),
        ("a: {{x}}", 1, 5),
        ("é: 1\nb: \x01", 2, 4),
        ("[" * 300 + "]" * 300, 1, 202),
    ],
)
def test_faults_are_located(text, line, column):
    with pytest.raises(FindingError) as raised:
        parse_yaml(text, "f")
    assert (raised.value.finding.location.line, raised.value.finding.location.column) == (line, column)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_marked_encodings_and_line_ends(encoding):
    assert decode("é\r\nb\rc".encode(encoding)) == ("é\nb\nc", 0)


def test_windows_1252_is_read_and_said(site):
    built = site().write("a.md", "one\n\n“café”".encode("cp1252")).build()
    assert built.where == "InvalidEncoding a.md:3:0"
    assert "“café”" in built.html("a.html")


@pytest.mark.parametrize("header", ["### YamlMime:X", "#yamlmime: X ", "\n# note\n%YAML 1.2\n---\n## YamlMime:X"])
def test_header_spellings(header):
    assert read_type(f"{header}\na: 1", "f")[0] == "X"


def test_header_below_data_does_not_count():
    assert read_type("a: 1\n### YamlMime:X\n", "f") is None
