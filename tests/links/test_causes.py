"""A fault is reported with its cause."""

import pytest

from docbuild.diagnostics.many_candidates import ManyCandidates
from docbuild.diagnostics.suggest import Candidates
from tests.helpers.platforms import needs_case_sensitive_disk


@needs_case_sensitive_disk
@pytest.mark.parametrize(
    ("files", "settings", "real"),
    [
        ("-- a.md --\n[!include[](Inc/Tip.md)]\n-- inc/tip.md --\n", {}, "inc/tip.md"),
        ("-- a.md --\n[!code[](SRC/a.cs)]\n-- src/a.cs --\n", {}, "src/a.cs"),
        ('-- a.md --\n:::code source="SRC/a.cs":::\n-- src/a.cs --\n', {}, "src/a.cs"),
        ("-- a.md --\n-- toc.yml --\n- {name: A, href: G/toc.yml}\n-- g/toc.yml --\n", {}, "g/toc.yml"),
        ("-- a.md --\n-- map.json --\n", {"xref": "Map.json"}, "map.json"),
        ("-- a.md --\n-- meta.json --\n", {"globalMetadataFiles": "Meta.json"}, "meta.json"),
        ("-- a.md --\n-- t/x --\n", {"template": ["default", "T"]}, "t"),
        ("-- a.md --\n-- img/a.png --\n", {"resource": {"files": "*.png", "src": "Img"}}, "img"),
    ],
)
def test_path_in_the_wrong_letter_case(site, files, settings, real):
    advice = [finding.help for finding in site(files, **settings).build().result.findings]
    assert f"`{real}` differs only in letter case, which counts on this system" in advice


def test_hint_is_never_what_is_written(markdown):
    built = markdown('<xref:a+b> [x](#c%20d) <a id="c%20d"></a>', "-- b.md --\n---\nuid: a+b\n---\n")
    assert built.finding.help == "`+` and `%` are decoded here, so write `a%2Bb`"


@pytest.mark.parametrize(
    ("toc", "expected"),
    [
        ("- name: A\n  children:\n  - href: a.md", [("warning", "items")]),
        ("- name: A\n  link: a.md", [("warning", "href")]),
        ("- name: A\n  Href: a.md", [("warning", "href")]),
        ("itmes:\n- href: a.md", [("warning", "items")]),
        ("- href: a.md\n  title: A\n  expandd: true", [("suggestion", "name"), ("suggestion", "expanded")]),
        ("- {name: A, href: a.md, url: x, id: 1, type: b, pages: 3}", []),
    ],
)
def test_near_miss_of_a_toc_key(site, toc, expected):
    findings = site("-- a.md --\n# A\n").write("toc.yml", toc).build().result.findings
    found = [(finding.severity, finding.help) for finding in findings if finding.code == "UnknownTocKey"]
    assert found == [(severity, f"did you mean `{key}`?") for severity, key in expected]


def test_xref_map_in_a_legacy_encoding_is_reported_in_every_build(site):
    built = site("-- a.md --\n<xref:cafe>\n", xref="map.txt")
    built.write("map.txt", b"references:\n- {uid: cafe, name: Caf\xe9, href: /c}\n")
    assert built.build().codes == built.build().codes == ["InvalidEncoding"]
    assert "Café" in built.html("a.html")


def test_urls_in_srcset_and_poster_follow_their_files(site):
    html = '<div><img srcset="~/a,b.png 2x,~/c.png, /d.png 3x, gone.png"><video poster="~/c.png"></video></div>'
    built = site("-- a,b.png --\n-- c.png --\n", top={"docbuild": {"rootUrl": "https://example.org"}})
    built.write("x/a.md", html).build()
    assert built.where == "InvalidFileLink x/a.md:1:52"
    assert 'srcset="../a%2Cb.png 2x,../c.png, https://example.org/d.png 3x, gone.png"' in built.html("x/a.html")
    assert 'poster="../c.png"' in built.html("x/a.html")


def test_jinja_xref_template_has_the_model(markdown):
    files = "-- b.md --\n---\nuid: b\n---\n# B\n-- t/card.jinja --\n{{ _model['name'] }}\n"
    assert markdown('<xref uid="b" template="card.jinja" />', files).html("a.html") == "B"


def test_slip_among_many_names_is_found_by_comparing_few(monkeypatch):
    compared = []
    prepare = Candidates.__init__
    monkeypatch.setattr(
        Candidates, "__init__", lambda self, names: prepare(self, compared.extend(names) or compared)
    )
    names = [f"Harbour.Berth{number}.Rope{number % 7}" for number in range(5000)]
    candidates = ManyCandidates(names)
    for slip in ("Xarbour.Berth1234.Rope2", "Harbour.Breth1234.Rope2", "Harbour.Berth1234.Rpoe2"):
        compared.clear()
        assert candidates.nearest(slip) == "Harbour.Berth1234.Rope2"
        assert len(compared) < 50
