import json
import lzma
import re

import pytest

from docbuild.compat.notes import sanitise
from docbuild.compat.published import PublishedData
from docbuild.compat.table import make_table
from docbuild.project.model import Named
from tests.sites import schema, string

DATA = {
    "browsers": {"app": {"name": "App", "releases": {"1": {}, "2": {}, "10": {"status": "beta"}}}},
    "kit": {
        "__compat": {"support": {"app": {"version_added": "1", "notes": "<script>x</script>"}}},
        "old": {"__compat": {"support": {"app": {"version_added": "1", "version_removed": "10"}}}},
    },
}
CELL = re.compile(r'<td data-browser="(\w+)" data-support="(\w+)" data-marks="([\w ]*)".*?compat-label">(.*?)<')


@pytest.fixture
def with_data(site):
    def make(text, data=DATA):
        built = site(text, top={"docbuild": {"compat": {"data": "inc/d.json"}}})
        return built.write("inc/d.json", data if isinstance(data, str) else json.dumps(data, indent=1))

    return make


def test_table_from_front_matter_a_macro_and_a_property(with_data):
    built = with_data(
        '-- a.md --\n---\nbrowser-compat: kit\n---\n{{Compat}}\n-- b.md --\n{{Compat("kit")}}\n'
        "-- c.yml --\n### YamlMime:X\nsupport: kit\n-- t/X.html.tmpl --\n{{{support}}}\n"
    )
    built.write("t/schemas/X.schema.json", schema({"support": string("compat")})).build()
    html = built.html("a.html")
    assert built.codes == []
    assert html == built.html("b.html") == built.html("c.html")
    assert re.findall(r'<tr data-feature="(.*?)">', html) == ["kit", "kit.old"]
    assert CELL.findall(html) == [("app", "yes", "notes", "1"), ("app", "removed", "", "1–2")]
    assert "&lt;script&gt;x" in html


def test_unknown_feature_is_located_with_the_nearest(with_data):
    built = with_data("-- a.md --\n---\nbrowser-compat: kit.odl\n---\n{{Compat}}\n").build()
    assert (built.where, built.finding.help) == ("CompatFeatureNotFound a.md:2:17", "did you mean `kit.old`?")


def test_site_without_data_is_told_the_setting(markdown):
    assert '"compat": {"data"' in markdown('{{Compat("kit")}}').finding.help


@pytest.mark.parametrize(
    ("data", "place"), [("{\n  oops", "2:3"), ('{"kit": {\n "__compat": {"support": {"app": 3}}}}', "2:2")]
)
def test_faulty_data_is_located_and_the_page_is_built(with_data, data, place):
    built = with_data('-- a.md --\n{{Compat("kit")}}\n', data).build()
    assert (built.where, built.has("a.html")) == (f"InvalidCompatData inc/d.json:{place}", True)


@pytest.mark.parametrize(
    ("note", "html"),
    [
        ("<code>a<code/> <track>", "<code>a</code> &lt;track&gt;"),
        ("<A HREF=https://example.org onclick=x>a", '<a href="https://example.org">a</a>'),
        ("<a href='java\tscript:x'>a</a> &amp; b", "<a>a</a> &amp; b"),
    ],
)
def test_notes_are_made_safe(note, html):
    assert sanitise(note) == html


def test_cells_of_the_published_data(shared):
    folder = shared / "data/bcd"
    data = PublishedData(folder, Named("bcd-8.0.9-published.json.xz"))
    wanted = [
        cell for cell in json.loads((folder / "cells.json").read_text("utf-8")) if "published" in cell["dataset"]
    ]
    assert wanted
    for want in wanted:
        table = make_table(data.feature(want["table"]), data.browsers)
        row = next(row for row in table.rows if row.id == want["feature"])
        cell = next(cell for cell in row.cells if cell.browser == want["browser"])
        assert (cell.shown.support, cell.shown.label, cell.marks) == (
            want["class"],
            want["label"],
            want["marks"],
        ), want


def test_page_from_the_published_data(shared, with_data):
    published = lzma.decompress((shared / "data/bcd/bcd-8.0.9-published.json.xz").read_bytes()).decode()
    built = with_data('-- a.md --\n{{Compat("api.AbortController")}}\n', published).build()
    cells = CELL.findall(built.html("a.html"))
    assert cells[0] == ("chrome", "yes", "", "66")
    assert [cell[0] for cell in cells[:15]][-4:] == ["webview_ios", "bun", "deno", "nodejs"]
