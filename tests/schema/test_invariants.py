"""What holds for every merge, pattern, walk and schema."""

import json
from contextlib import suppress
from copy import deepcopy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, discard_finding
from docbuild.diagnostics.suggest import nearest
from docbuild.formats.json_reader import parse_json
from docbuild.formats.pointer import value_at
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.project.globs import Globs
from docbuild.schema import dialects, walk
from docbuild.schema.example import example_of
from docbuild.schema.json_cs.source import KEYWORDS
from docbuild.schema.merge import Merge
from docbuild.schema.model import MERGE_TYPES, Type
from docbuild.schema.schema_file import open_schema, parse_schema
from docbuild.toc.markdown_toc import read_markdown_toc
from docbuild.toc.yaml_toc import read_yaml_toc
from tests.helpers.generators import json_values, seeded, yaml_texts

chances = st.randoms(use_true_random=True)


def some_type(chance):
    """A few types that lead to each other, often in a circle."""
    kinds = [
        Type(
            kinds=chance.choice([(), ("string",), ("object",)]),
            merge_type=chance.choice(("merge", "merge", *MERGE_TYPES)),
            content_type=chance.choice(["default"] * 6 + ["uid"]),
            default=chance.choice([[]] * 6 + [[1], [{}]]),
        )
        for _ in range(5)
    ]
    for schema_type in kinds:
        schema_type.properties = {key: chance.choice(kinds) for key in ("a", "b", "uid") if chance.random() < 0.4}
        schema_type.items = chance.choice([None, *kinds])
    return kinds[0]


def some_document(chance, depth=3):
    def value():
        form = chance.random() if depth else 0
        if form < 0.4:
            return chance.choice(["x", "1", 1, True, None])
        return some_document(chance, depth - 1) if form < 0.7 else [some_document(chance, depth - 1) for _ in "12"]

    return {key: value() for key in ("a", "b", "uid") if chance.random() < 0.7}


@seeded(200)
@given(chances)
def test_merge_copies_from_the_patch_and_says_from_where(chance):
    schema_type, old, new = some_type(chance), some_document(chance), some_document(chance)
    merged, patch, merge = deepcopy(old), deepcopy(new), Merge()
    merge.into(merged, patch, schema_type, ())
    assert patch == new
    assert merged.keys() >= old.keys()
    assert all(
        merged[key] == old[key]
        for key in old
        if key not in new or schema_type.member(key).merge_type in ("ignore", "key")
    )
    assert merge.taken or merged == old
    for here, there in merge.taken[-1:]:
        assert value_at(merged, here) == value_at(new, there)
        assert not isinstance(value_at(merged, here), dict | list) or value_at(merged, here) is not value_at(
            patch, there
        )


@seeded(200)
@given(*[st.lists(st.sampled_from([1, "1", 1.0, True, "True", None, "a", [1], {}]), max_size=5)] * 2)
def test_items_are_matched_as_if_each_were_compared_with_each(old, new):
    schema_type = Type(properties={"l": Type(items=Type(properties={"k": Type(merge_type="key")}))})
    document, merge = {"l": [{"k": key} for key in old]}, Merge()
    merge.into(document, {"l": [{"k": key, f"from {n}": n} for n, key in enumerate(new)]}, schema_type, ())
    expected = [[n for n, other in enumerate(new) if other in (key, str(key))] for key in old]
    assert [list(item.values())[1:] for item in document["l"]] == expected
    assert len(merge.unmatched) == len(new) - len({n for each in expected for n in each})


def walked(document, schema_type):
    data = parse_yaml(json.dumps(document), "f")
    walk.keep_strings_as_typed(data.value, schema_type, data)
    walk.fill_defaults(data.value, schema_type, "f")
    uids = [path for _, each, path in walk.objects(data.value, schema_type, walk.has_a_uid) if each.defines_uid]
    walk.interpret(data.value, schema_type, lambda value, schema_type, path: f"{value} at {path}")
    return data.value, uids


@seeded(200)
@given(chances)
def test_walks_leave_out_nothing_that_matters(chance):
    schema_type, document = some_type(chance), some_document(chance)
    quickly = walked(document, schema_type)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(walk, "ways", lambda schema_type, wanted: schema_type.properties)
        assert walked(document, schema_type) == quickly


@seeded(150)
@given(chances, st.booleans())
def test_pattern_made_of_a_path_takes_it_and_opens_its_folders(chance, dot):
    names = [chance.choice(["a", "Bc", "d.e", "f g", "é", "h+(i)"]) for _ in range(chance.randint(1, 4))]
    forms = ("{0}", "{0}", "*", "{0}*", "?{2}", "[{1}x]{2}", "[^x]{2}", "{{x/y,{0}}}", "**", "**/{0}")
    pattern, path = (
        "/".join(chance.choice(forms).format(name, name[0], name[1:]) for name in names),
        "/".join(names),
    )
    globs = Globs([pattern], dot=dot)
    assert globs.match(path)
    assert globs.match(path.upper())
    assert all(globs.may_match_below("/".join(names[:end])) for end in range(1, len(names)))
    assert not Globs([f"!{pattern}"], dot=dot).match(path)
    assert dot or not globs.match(f".{path}")
    assert not globs.covers(path) or globs.match(f"{path}/more/file")


@seeded(150)
@given(st.text("a*?[]{},^!/\\.-", max_size=10))
def test_any_text_is_a_pattern(pattern):
    globs = Globs([pattern])
    assert globs.may_match_below("a") or not globs.match("a/a")


_HEADERS = {
    dialects.JSON_CS: {"$schema": "https://schemas.microsoft.com/experimental/json-cs/v0"},
    dialects.DOCFX: {"$schema": "https://dotnet.github.io/docfx/schemas/v1.0/schema.json#", "version": "1"},
    dialects.JSON_SCHEMA: {"$schema": "https://json-schema.org/draft/2020-12/schema"},
}
_ODD = [None, True, -1, 1.5, "", "#", "#/A", "#/definitions/A", "%", "(", [], {}, [None], ["a", "a"], {"a": 1}]
_KEYWORDS = [*KEYWORDS, "$id", "allOf", "oneOf", "not"]


def some_schema(chance, references, depth=2):
    forms = [
        {"type": "string"},
        {"type": "integer"},
        {"type": "string", "enum": ["a"]},
        {"$ref": chance.choice(references)},
    ]
    if depth:
        inner = some_schema(chance, references, depth - 1)
        forms = [*forms, {"type": "array", "items": inner}, *[{"type": "object", "properties": {"a": inner}}] * 2]
    odd = {chance.choice(_KEYWORDS): deepcopy(chance.choice(_ODD + forms))} if chance.random() < 0.25 else {}
    return chance.choice(forms) | odd


@pytest.mark.parametrize("dialect", _HEADERS)
@seeded(150)
@given(chance=chances)
def test_any_schema_is_read_or_refused_with_a_place(dialect, chance):
    home = "" if dialect == dialects.JSON_CS else "definitions"
    references = [f"#/{home}/A", f"#/{home}/B"]
    members = {"a": some_schema(chance, references)}
    named = {name: some_schema(chance, references) for name in "AB"}
    text = json.dumps({**_HEADERS[dialect], "type": "object", "properties": members, home: named}, indent=1)
    findings = []
    try:
        opened = open_schema(text, parse_schema(text, "s.json"), lambda file, place: None, findings.append)
        assert opened or findings
        for schema_type in opened.library.concrete() if opened else ():
            validate = opened.validator(schema_type)
            for document in (example_of(schema_type, 3).value, some_document(chance)):
                assert all(each.message for each in validate(document))
            json.dumps(opened.json_schema())
    except FindingError as problem:
        findings.append(problem.finding)
    assert all(each.location.line for each in findings)


@seeded(200)
@given(yaml_texts(), st.text("#[]()<>@\"' a\n-!\\", max_size=20))
def test_any_text_is_a_toc_or_refused_with_a_place(yaml_text, markdown_text):
    for read in (
        lambda: read_yaml_toc(yaml_text.replace("a:", "items:").replace("b:", "href:"), "toc.yml", discard_finding),
        lambda: read_markdown_toc(f"# {markdown_text}", "toc.md"),
    ):
        try:
            assert all(item.locate("href").file.startswith("toc.") for item in read().items)
        except FindingError as problem:
            assert problem.finding.location.line


@seeded(80)
@given(json_values(["//", "/*", ",]"]), chances)
def test_json_means_the_same_with_comments_and_trailing_commas(value, chance):
    lines = json.dumps([value], indent=1).split("\n")
    last = len(lines) - 2
    text = "\n".join(
        line + "," * (n == last) + chance.choice(["", ' // "', " /* ] */"]) for n, line in enumerate(lines)
    )
    assert parse_json(text, "f", codes.INVALID_CONFIG).value == [value]
    cut = chance.randrange(len(text))
    with suppress(FindingError):
        assert parse_json(text[:cut] + text[cut + 1 :], "f", codes.INVALID_CONFIG).locate((0,)).line


@seeded(200)
@given(st.text("abA", min_size=1, max_size=8), st.lists(st.text("abcA", max_size=9), max_size=60))
def test_suggestion_is_the_first_of_the_nearest(word, names):
    def distance(name):
        return OSA.distance(word.lower(), name.lower())

    near = [name for name in names if distance(name) <= (1 if len(word) < 6 else 2) and distance(name) < len(word)]
    assert nearest(word, names) == min(near, key=distance, default=None)
