"""PDFs, printed by a real browser. Every other host is a server of the test's own, on loopback."""

import os
import shutil
import subprocess

import pytest
from pypdf import PdfReader

from docbuild import Options
from docbuild.pdf import browser, printer
from docbuild.pdf.build_with_pdfs import PdfBuild
from tests.helpers.browser import installed_browser
from tests.helpers.hosts import serving
from tests.helpers.sites import Site

ROWS = "| rope | long |\n" * 60
BOOK = f"""
-- toc.yml --
- {{name: Guide, href: guide/}}
-- guide/toc.yml --
pdf: true
pdfFileName: knots.pdf
pdfCoverPage: cover.html
pdfHeaderTemplate: >
  <p style="font-size:9pt">Sheet <span class="pageNumber"></span> of <span class="totalPages"></span></p>
items:
- name: Basics
  items:
  - {{name: Bowline, href: a.md}}
  - {{name: Größe, href: "b.md#größe"}}
- {{name: Away, href: "https://example.com/away"}}
-- cover.md --
# The Book of Knots
-- elsewhere.md --
# Elsewhere
-- guide/old.md --
---
redirect_url: b.html
---
-- guide/a.md --
# Bowline
[size](b.md#größe) [moved](old.md) [outside](../elsewhere.md) [web](https://example.com/web) [here](#bowline)

# [Linux](#tab/linux)
Penguin
# [Windows](#tab/windows)
Window
***

<details><summary>More</summary>Folded away</details>

```text
{"wide " * 60}end
```
-- guide/b.md --
# Ropes
| Kind | Length |
|--|--|
{ROWS}
## Größe
Measured.
"""
SMALL = "-- toc.yml --\n- href: a.md\n- href: b.md\n-- a.md --\n# Alpha\n-- b.md --\n# Beta\n"


@pytest.fixture(scope="module", autouse=True)
def needs_a_browser():
    if not installed_browser():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("printing needs Chromium, Chrome or Edge")


def with_pdfs(made, progress=None, **settings):
    made.result = PdfBuild(**settings).run(made.root, Options(jobs=1), progress)
    return made


def texts(made, path="toc.pdf"):
    return [" ".join(page.extract_text().split()) for page in PdfReader(made.root / "_site" / path).pages]


def links_on(reader, sheet):
    """Each link's sheet or URL, or None if it leads nowhere."""
    found = []
    for link in (reference.get_object() for reference in reader.pages[sheet]["/Annots"]):
        if "/Dest" in link:
            found.append(reader.get_page_number(link["/Dest"][0].get_object()))
        else:
            found.append(link["/A"]["/URI"] if "/A" in link else None)
    return found


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    made = Site(tmp_path_factory.mktemp("book"), BOOK, top={"docbuild": {"baseUrl": "https://example.com/docs/"}})
    assert with_pdfs(made).codes == []
    made.reader = PdfReader(made.root / "_site/guide/knots.pdf", strict=True)
    made.texts = texts(made, "guide/knots.pdf")
    made.last = len(made.texts) - 1
    return made


def test_it_has_a_cover_contents_and_numbered_sheets(book):
    count = len(book.texts)
    assert book.texts[0] == "The Book of Knots" and not book.has("toc.pdf")
    assert book.texts[1].endswith(f"Contents Basics 3 Bowline 3 Größe {count} Away")
    for number, text in enumerate(book.texts[2:], 3):
        assert f"Sheet {number} of {count}" in text and f"{number} / {count}" in text


def test_everything_on_a_page_is_shown(book):
    for words in ("Linux Penguin", "Windows Window", "Folded away", "wide end"):
        assert words in book.texts[2]
    assert book.texts[3].count("Kind Length") == book.texts[4].count("Kind Length") == 1


def test_links_and_bookmarks_lead_within_the_book_or_to_the_web(book):
    assert links_on(book.reader, 1) == [2, 2, book.last, "https://example.com/away"]
    assert links_on(book.reader, 2) == [
        book.last,
        3,
        "https://example.com/docs/elsewhere.html",
        "https://example.com/web",
        2,
    ]
    basics, children, away = book.reader.outline
    places = [(mark.title, book.reader.get_destination_page_number(mark)) for mark in (basics, *children)]
    assert places == [("Basics", 2), ("Bowline", 2), ("Größe", book.last)] and away.title == "Away"


def test_every_sheet_and_link_is_tagged(book):
    root = book.reader.root_object["/StructTreeRoot"]
    parents = {}
    for leaf in root["/ParentTree"]["/Kids"]:
        numbers = leaf.get_object()["/Nums"]
        parents |= zip(numbers[::2], numbers[1::2], strict=True)
    for page in book.reader.pages:
        element = parents[page["/StructParents"]].get_object()[-1].get_object()
        assert element["/Pg"].indirect_reference == page.indirect_reference
        while element["/S"] != "/Document":
            element = element["/P"]
        assert element == root["/K"]
        for link in page.get("/Annots", []):
            assert parents[link.get_object()["/StructParent"]].get_object()["/S"] == "/Link"


def test_only_the_pages_of_a_printed_toc_link_to_it(book):
    assert 'href="../guide/knots.pdf">Download PDF' in book.read("guide/a.html")
    assert ".pdf" not in book.read("elsewhere.html")


def test_only_what_changed_is_printed_again(site, monkeypatch):
    printed = []
    print_page = printer.Printer.print_page

    def recording(self, url, **options):
        printed.append(url.rpartition("/")[2])
        return print_page(self, url, **options)

    monkeypatch.setattr(printer.Printer, "print_page", recording)
    made = site(SMALL + "-- c.md --\n# Unlisted\n", globalMetadata={"pdfTocPage": False})
    with_pdfs(made.write("a.md", "# Alpha\n![](dot.svg) [c](c.md)").write("dot.svg", "<svg/>"))
    assert printed == ["a.html", "b.html"]
    assert links_on(PdfReader(made.root / "_site/toc.pdf"), 0)[-1] is None

    assert not made.build().has("toc.pdf") and ".pdf" not in made.read("a.html")
    with monkeypatch.context() as patch:
        patch.setattr(printer, "running_browser", None)
        assert with_pdfs(made.write("c.md", "# Changed")).codes == [] and made.has("toc.pdf")
    with_pdfs(made.write("dot.svg", "<svg></svg>"))
    assert printed[2:] == ["a.html"]


def test_pages_reach_only_the_hosts_that_are_allowed(site):
    with serving() as server:
        server.files["/word.js"] = b"document.querySelector('h1').append(' fetched')"
        page = f"""# Alpha
<script src="{server.origin}/word.js"></script>
<script>new WebSocket("{server.origin.replace("http", "ws")}/socket")</script>
<iframe src="{server.origin}/frame"></iframe>
<meta http-equiv="refresh" content="0; url={server.origin}/moved">
"""
        made = with_pdfs(site(globalMetadata={"pdfTocPage": False}).write("a.md", page))
        assert server.statuses == [] and texts(made)[0].startswith(f"Alpha {server.origin}/frame")
        assert [finding.code for finding in made.result.findings if "127.0.0.1" in finding.message] == [
            "PdfHostBlocked"
        ]
        made.edit("docfx.json", '"build"', '"docbuild": {"pdf": {"allowHosts": ["127.0.0.*"]}}, "build"')
        assert "Alpha fetched" in texts(with_pdfs(made))[0]


def test_a_diagram_is_waited_for_and_reported_if_it_cannot_be_drawn(site):
    library = "export default {initialize() {}, render: () => new Promise((done) => setTimeout(done, 600, SVG))}"
    made = site(
        "-- a.md --\n# A\n```mermaid\ngraph\n```\n",
        top={"docbuild": {"mermaidUrl": "public/m.mjs"}},
        globalMetadata={"pdfTocPage": False},
    )
    assert with_pdfs(made).codes == ["PdfIncomplete"]
    made.write("t/public/m.mjs", library.replace("SVG", """{svg: '<svg><text y="20">Drawn</text></svg>'}"""))
    assert with_pdfs(made).codes == [] and "Drawn" in texts(made)[0]


def test_a_browser_that_dies_leaves_the_old_file(site, monkeypatch):
    made = with_pdfs(site(SMALL, globalMetadata={"pdfTocPage": False}))
    before = (made.root / "_site/toc.pdf").read_bytes()
    started = []
    start = subprocess.Popen

    def recording(command, **options):
        started.append(start(command, **options))
        return started[-1]

    monkeypatch.setattr(browser.subprocess, "Popen", recording)
    with_pdfs(
        made.write("a.md", "# Alpha\nNew"), lambda stage, done, total: stage == "print" and started[-1].kill()
    )
    assert made.finding.code == "PdfFailed" and "the browser ended unexpectedly" in made.finding.message
    assert (made.root / "_site/toc.pdf").read_bytes() == before and "toc.pdf" in made.read("a.html")


def test_without_a_browser_it_says_what_to_install_and_links_to_nothing(site, monkeypatch):
    monkeypatch.setattr(shutil, "which", lambda name: None)
    made = with_pdfs(site(SMALL))
    assert made.finding.code == "NoBrowser" and "install Chrome, Edge or Chromium" in made.finding.help
    assert ".pdf" not in made.read("a.html")
    assert with_pdfs(made, at_least_one=False).codes == []


def test_the_commands_that_print(site, cli, tmp_path):
    made = site(SMALL, globalMetadata={"pdf": True, "pdfTocPage": False, "pdfCoverPage": "a.md"})
    done = cli("docfx.json", cwd=made.root)
    assert "toc.pdf (2 pages)" in done.stderr and "write `a.html`" in done.stdout + done.stderr
    assert cli("publish", str(tmp_path / "host"), "--pdf", cwd=made.root).returncode == 0
    assert (tmp_path / "host/toc.pdf").read_bytes() == (made.root / "_site/toc.pdf").read_bytes()
    assert cli("pdf", cwd=made.root).returncode == 0
