"""The type names in a declaration are links."""

import re

import pytest

from docbuild.system.serialization import Html
from docbuild.templates.declarations import declaration

LINKS = {
    name: Html(f'<a class="xref" href="{name}">x</a>')
    for name in ("Color", "List", "List`1", "Map`2", "MarkAttribute")
} | {"Gone": Html('<span class="xref">Gone</span>')}


def links_in(html):
    declarations = "".join(re.findall(r'(?s)class="db-declaration">(.*?)</pre>', html)) or html
    return re.findall(r'<a class="xref" href="([^"]*)">([^<]*)</a>', declarations)


@pytest.mark.parametrize(
    ("code", "language", "targets"),
    [
        ("public Color Color { get; }", "csharp", ["Color"]),
        (
            '[Mark("Color & <List>")]\nvoid A(Color Color = Color.Red, Gone b)',
            "csharp",
            ["MarkAttribute", "Color", "Color"],
        ),
        ("class A : List<Map<Color, (int, int)>>, List", "csharp", ["List`1", "Map`2", "Color", "List"]),
        ("set(Color?: Color): () => List<Color>;", "typescript", ["Color", "List`1", "Color"]),
        ("paint(Color=None) -> Color", "", ["Color"]),
    ],
)
def test_a_type_is_linked_and_a_name_that_is_spelt_alike_is_not(code, language, targets):
    html = declaration(code, language, LINKS)
    assert [target for target, _ in links_in(html)] == targets
    assert re.sub("</?a[^>]*>", "", html) == declaration(code, language)


def test_every_family_of_api_pages_has_the_links(site):
    built = site("""
        -- net.yml --
        ### YamlMime:ManagedReference
        items:
        - {uid: N.A, name: A, type: Class, children: [N.A.M]}
        - {uid: N.A.M, name: M(), syntax: {content: A M(B b), parameters: [{id: b, type: "p!B:class"}]}}
        -- b.yml --
        ### YamlMime:TSType
        uid: p!B:class
        name: B
        methods:
        - uid: p!B#go:member(1)
          name: go()
          syntax: {content: "go(): A;", return: {type: <xref uid="N.A" />}}
        -- page.yml --
        ### YamlMime:ApiPage
        title: P
        body:
        - code: void M(A a)
        - parameters: [{name: a, type: [{text: A, url: net.html}]}]
    """).build()
    assert links_in(built.html("net.html")) == [("b.html", "B")]
    assert links_in(built.html("b.html")) == [("net.html", "A")]
    assert links_in(built.html("page.html")) == [("net.html", "A")]
