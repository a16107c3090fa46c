import textwrap

import pytest

from tests.helpers.sites import list_of, schema, string

TOOL = {
    "uid": string("uid"),
    "name": string(),
    "summary": string("markdown"),
    "manual": string("href"),
    "photo": string("file"),
    "see": string("xref"),
    "notes": string("markdown", reference="file"),
    "grade": string(enum=["coarse", "fine"], default="fine"),
    "serial": string(mergeType="ignore"),
    "uses": {"type": "array", "items": string(), "mergeType": "replace"},
    "parts": list_of(
        {"id": string(mergeType="key"), "uid": string("uid"), "text": string("markdown"), "n": {"type": "integer"}}
    ),
}


@pytest.fixture
def tool(site):
    def build(document, template=None, files="", **keywords):
        built = site(files).write("t/schemas/Tool.schema.json", schema(TOOL, **keywords))
        if template is not None:
            built.write("t/Tool.html.primary.tmpl", template)
        return built.write("tools/saw.yml", f"### YamlMime:Tool\n{textwrap.dedent(document)}").build()

    return build


def test_values_are_interpreted_by_content_type(tool):
    built = tool(
        "name: 1.10\nsummary: '*a*'\nmanual: ../m n.md#m\nphoto: c#.png\nnotes: ../inc/n.md\nextra: '*b*'",
        "{{name}}|{{{summary}}}|{{manual}}|{{photo}}|{{{notes}}}|{{extra}}|{{grade}}",
        "-- m n.md --\n# M\n-- tools/c#.png --\n-- inc/n.md --\n[m](<../m n.md>)\n",
    )
    assert built.codes == []
    assert built.html("tools/saw.html").split("|") == [
        "1.10",
        "<p><em>a</em></p>",
        "../m%20n.html#m",
        "c#.png",
        '<p><a href="../m%20n.html">m</a></p>',
        "*b*",
        "fine",
    ]


@pytest.mark.parametrize(
    ("value", "place"),
    [
        ("See [x](gone.md).", "3:18"),
        ("'It''s ''[x](gone.md)'''", "3:23"),
        ('"\\u00e9\\n\\n\\"[x](gone.md)"', "3:27"),
        ("|\n  # T\n\n  - a [x](gone.md)", "6:11"),
        (">-  # note\n    one\n    two [x](gone.md)", "5:13"),
        ("one\n  two\n  [x](gone.md)", "5:7"),
        ("&anchor 日本 [x](gone.md)", "3:25"),
    ],
)
def test_fault_in_markdown_in_yaml_has_its_place_in_the_file(tool, value, place):
    built = tool(f"name: é\nsummary: {value}", "{{{summary}}}")
    assert built.where == f"InvalidFileLink tools/saw.yml:{place}"
    assert built.finding.location.pointer == "/summary"


@pytest.mark.parametrize(
    ("document", "where", "words"),
    [
        ("name: a\nparts:\n- n: 1.5", "ViolateSchema 4:6", "`n` must be a whole number, but is `1.5`"),
        ("name:", "ViolateSchema 2:1", "must be a string, but is empty"),
        ("name: a\ngrade: fien", "ViolateSchema 3:8", "did you mean `fine`?"),
        ("name: a\nsumary: b", "ViolateSchema 3:1", "did you mean `summary`?"),
        ("uid: a\nsee: a", "ViolateSchema 2:1", "lacks the required property `name`"),
        ("name: a\nsummary: [b]", "ViolateSchema 3:10", "but is a list"),
        ("name: a\nnotes: gone.md", "ReferenceNotFound 3:8", "tools/gone.md"),
        ("name: a\nphoto: https://example.org/a.png", "InvalidRelativePath 3:8", "`href`"),
        ("name: a\nmanual: ' JavaScript:x'", "UnsafeLink 3:9", "script"),
        ("name: a: b", "InvalidYamlFile 2:8", "quotes"),
        ("- a", "InvalidYamlFile 2:1", "mapping"),
    ],
)
def test_bad_document_is_one_error_and_the_rest_is_built(tool, document, where, words):
    built = tool(document, "x", "-- a.md --\n[saw](tools/saw.yml)\n", required=["name"], additionalProperties=False)
    assert built.where == where.replace(" ", " tools/saw.yml:")
    assert words in f"{built.finding.message} {built.finding.help}"
    assert (built.result.ok, built.has("a.html"), built.has("tools/saw.html")) == (False, True, False)


@pytest.mark.parametrize(
    ("text", "where", "words"),
    [
        ("type: array", "ViolateSchema 3:7", "must be `object`"),
        ("type: object\nproperties: {a: {contentType: markdwon}}", "ViolateSchema 4:31", "`markdown`?"),
        ("type: object\nproperties: {a: {$ref: '#/properties/a'}}", "ViolateSchema 4:24", "back to itself"),
        ("type: object\nproperties: {a: {$ref: other.json}}", "ViolateSchema 4:24", "into this file"),
        ("type: object\nproperties: {a: {pattern: (}}", "ViolateSchema 4:27", "invalid schema"),
        ("type: object\nmetadata: meta", "ViolateSchema 4:11", "JSON pointer"),
        ("type: object\nproperties: {a: {contentType: uid}}", "QuestionableSchema 4:31", "defines nothing"),
    ],
)
def test_faulty_schema_is_located(site, text, where, words):
    built = (
        site("-- a.yml --\n### YamlMime:X\n")
        .write("t/schemas/X.schema.yml", f"$schema: s\nversion: v\n{text}")
        .build()
    )
    assert built.where == where.replace(" ", " t/schemas/X.schema.yml:")
    assert words in f"{built.finding.message} {built.finding.help}"
    assert built.has("a.html") == built.result.ok


def test_unknown_type_names_the_nearest(tool):
    built = tool("", files="-- a.yml --\n### YamlMime:Toool\n")
    assert (built.where, built.finding.help) == ("UnknownContentType a.yml:1:14", "did you mean `Tool`?")


def test_recursive_definition_with_a_default_ends(site):
    node = {
        "type": "object",
        "default": {},
        "properties": {"text": string("markdown"), "next": {"$ref": "#/definitions/n"}},
    }
    built = site(
        "-- a.yml --\n### YamlMime:X\ntop: {next: {text: '*deep*'}}\n-- t/X.html.tmpl --\n{{{top.next.text}}}\n"
    )
    built.write("t/schemas/X.schema.json", schema({"top": {"$ref": "#/definitions/n"}}, definitions={"n": node}))
    assert built.build().html("a.html") == "<p><em>deep</em></p>"


def test_metadata_goes_to_the_pointer_and_reaches_the_theme(site):
    built = site("-- a.yml --\n### YamlMime:X\nname: N\n", globalMetadata={"_appTitle": "Shed"})
    built.write("t/schemas/X.schema.json", schema({}, metadata="/a/b", additionalProperties=True))
    assert "<title>N | Shed</title>" in built.build().read("a.html")
    assert built.write("t/X.html.tmpl", "{{a.b._appTitle}}|{{_appTitle}}").build().html("a.html") == "Shed|"


def test_jinja_template_escapes_text_but_not_markdown(tool):
    template = "-- t/Tool.html.primary.jinja --\n{{ name }}{{ summary }}{{ items[0] }}<xref uid='{{ see }}'/>\n"
    built = tool("uid: saw\nname: <b>\nsummary: '*a*'\nitems: [i]\nsee: saw", files=template)
    assert (
        built.html("tools/saw.html") == '&lt;b&gt;<p><em>a</em></p>i<a class="xref" href="saw.html">&lt;b&gt;</a>'
    )


def test_type_without_a_template_gets_a_page_with_anchors(tool):
    built = tool(
        """\
        uid: saw
        name: <Saw>
        summary: Cuts *wood*.
        see: saw_lid
        prices: [{shop: A, netPrice: 3}]
        parts: [{uid: saw.lid, id: Lid, text: Red.}, {uid: saw_lid, id: Twin}]
        """
    )
    html = built.html("tools/saw.html")
    assert built.codes == []
    for piece in (
        "<h1>&lt;Saw&gt;</h1><p>Cuts <em>wood</em>.</p>",
        '<dt>See</dt><dd><a class="xref" href="saw.html#saw_lid-1">',
        "<th>Shop</th><th>Net price</th></tr></thead><tbody><tr><td>A</td><td>3</td>",
        '<h3 id="saw_lid">',
        '<h3 id="saw_lid-1">',
        "<p>Red.</p>",
    ):
        assert piece in html
    assert built.uids()["saw"]["href"] == "tools/saw.html"


MERGED = "{{name}}|{{serial}}|{{#uses}}{{.}}{{/uses}}|{{#parts}}{{id}}{{n}}{{{text}}}{{/parts}}|{{{conceptual}}}"
SAW = "uid: saw\nname: Saw\nserial: S1\nuses: [a, b]\nparts: [{id: x, n: 1}, {id: y, n: 2}]"


def test_overwrite_sections_merge_by_merge_type(tool):
    sections = """
        -- ow/1.md --
        ---
        uid: saw
        name: 2.10
        serial: S2
        uses: [c]
        parts: [{id: y, text: *content}]
        ---
        [self](../tools/saw.yml)
        ---
        uid: saw
        ---
        More.

        ---

        Note: prose between rules.

        ---
        """
    built = tool(SAW, MERGED, sections)
    assert built.codes == []
    assert built.html("tools/saw.html") == (
        '2.10|S1|c|x1y2<p><a href="saw.html">self</a></p>|<p>More.</p><hr><p>Note: prose between rules.</p><hr>'
    )


@pytest.mark.parametrize(
    ("header", "where"),
    [
        ("uid: saw\nparts:\n- {id: x, n: many}", "ViolateSchema ow/a.md:5:14"),
        ("uid: saw\nparts: [{id: z}]", "UnmatchedOverwriteItem ow/a.md:4:9"),
        ("uid: saw\nparts: 3", "InvalidOverwrite ow/a.md:4:8"),
        ("uid: saw\nsummary: |\n  a\n  [b](gone.md)", "InvalidFileLink ow/a.md:6:7"),
        ("uid: saw\nname: a: b", "InvalidOverwrite ow/a.md:4:8"),
        ("name: a", "InvalidOverwrite ow/a.md:3:1"),
    ],
)
def test_fault_in_an_overwrite_file_is_located_there(tool, header, where):
    assert tool(SAW, MERGED, f"-- ow/a.md --\n\n---\n{header}\n---\n").where == where


def test_fragments_supply_prose_and_required_properties(site):
    properties = {
        "uid": string("uid"),
        "summary": string("markdown"),
        "parts": list_of({"id": {"mergeType": "key"}, "text": string("markdown")}),
    }
    built = site(
        """
        -- t/X.html.tmpl --
        {{{summary}}}{{#parts}}{{{text}}}{{/parts}}
        -- a.yml --
        ### YamlMime:X
        uid: a
        parts: [{id: 7}]
        -- a.yml.md --
        # `a`
        ## `summary`
        One.
        ## `parts[id="7"]/text`

        Two [x](gone.md).
        """
    )
    built.write("t/schemas/X.schema.json", schema(properties, required=["summary"])).build()
    assert built.where == "InvalidFileLink a.yml.md:6:9"
    assert built.html("a.html") == '<p>One.</p><p>Two <a href="gone.md">x</a>.</p>'
    assert not built.has("a.yml.html")


def test_unknown_document_type_falls_back_to_the_template_of_the_schema(tool):
    built = tool("documentType: Poster", "own")
    assert (built.where, built.html("tools/saw.html")) == (
        "UnknownContentTypeForTemplate tools/saw.yml:2:15",
        "own",
    )
