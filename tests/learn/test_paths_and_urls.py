import json
import re
import subprocess
import sys

import pytest

from docbuild.learn.pages import iso_date, window_title
from docbuild.learn.urls import infer_prefix
from tests.helpers.sites import assert_equals_a_clean_build

PAGES = "-- index.md --\n# Home\n-- Guide/Install.md --\n# Install\n## Linux\n-- Guide/index.md --\n# Guide\n"
PUBLISH = ".openpublishing.publish.config.json"


def test_paths_match_in_any_letter_case(docset):
    text = "[a](guide/INSTALL.md#linux) ![b](< Logo.PNG >)\n\n[!include[](INC/tip.md)]\n\n[!code[](SRC/Main.cs)]\n"
    files = "-- logo.png --\n-- inc/Tip.md --\nTip\n-- src/main.cs --\nquoted\n"
    built = docset(PAGES + files).write("toc.yml", "- href: GUIDE/install.md").write("a.md", text).build()
    assert built.codes == []
    assert re.findall(r'(?:href|src)="([^"]*)', built.html("a.html")) == ["Guide/Install.html#linux", "logo.png"]
    assert "Tip" in built.html("a.html") and "quoted" in built.html("a.html")
    assert built.json("toc.json")["items"][0]["href"] == "Guide/Install.html"


def test_links_from_the_root_lead_to_own_pages_or_to_learn(docset):
    links = {
        "/Ware/guide/install?tabs=a#linux": "Guide/Install.html?tabs=a#linux",
        "/en-us/ware/guide/install": "Guide/Install.html",
        "/ware/guide": "Guide/index.html",
        "/ware/guide/index": "Guide/index.html",
        "/ware": "index.html",
        "/ware/api/kiln": "https://learn.microsoft.com/ware/api/kiln",
        "/warehouse/guide": "https://learn.microsoft.com/warehouse/guide",
        "//example.org/ware/guide": "//example.org/ware/guide",
    }
    text = "".join(f"[a]({url})\n" for url in links) + "<a href='/ware/'>raw</a>\n\n`<a href=\"/ware/\">`"
    built = docset(PAGES + "-- toc.yml --\n- {name: A, href: /ware/guide/}\n").write("a.md", text).build()
    assert built.codes == []
    assert re.findall(r'<a href="([^"]*)', built.html("a.html")) == [*links.values(), "index.html"]
    assert "/ware/" in built.html("a.html").partition("<code>")[2]
    assert built.json("toc.json")["items"][0]["href"] == "Guide/index.html"


def test_image_among_the_content_is_copied(docset):
    built = docset("-- a.md --\n![b](b.gif)\n-- b.gif --\n", content=["*.md", "*.gif"]).build()
    assert built.codes == [] and built.has("b.gif")


def test_theme_stands_in_for_templates_that_are_not_public(docset):
    assert docset("-- a.md --\nText\n", template=["docs.html"]).build().html("a.html") == "<p>Text</p>"


def test_root_url_stands_in_for_learn(docset):
    built = docset("-- a.md --\n[a](/de-de/x)\n", own={"rootUrl": "https://mirror.example/en-us"}).build()
    assert 'href="https://mirror.example/en-us/x"' in built.html("a.html")


def test_relative_link_that_names_no_file_is_read_as_a_url(docset):
    built = docset(PAGES + "-- Guide/a.md --\n[a](install#linux) [b](../../azure/x) [c](gone)\n").build()
    hrefs = re.findall(r'href="([^"]*)', built.html("Guide/a.html"))
    assert hrefs == ["Install.html#linux", "https://learn.microsoft.com/azure/x", "gone"]
    severities = [finding.severity for finding in built.result.findings if finding.code == "InvalidFileLink"]
    assert severities == ["suggestion", "suggestion", "warning"]


@pytest.mark.parametrize(
    ("redirects", "breadcrumbs", "prefix"),
    [
        (["/a/b/guide/install", "/a/b/guide/index?x#y", "/azure/install", "/other/"], [], "/a/b/"),
        (["https://learn.microsoft.com/en-us/ef/guide/install"], [], "/ef/"),
        ([], ["/ef/breadcrumb/toc.json"], "/ef/"),
        (["/other/"], ["/azure/bread/toc.json"], ""),
    ],
)
def test_prefix_is_inferred(redirects, breadcrumbs, prefix):
    pages = {"", "guide/", "guide/install", "install"}
    assert infer_prefix(redirects, pages, breadcrumbs, {"toc.json", "breadcrumb/toc.json"}) == prefix


@pytest.mark.parametrize("written", ["/ware/bread/toc.json", "~/bread/toc.yml"])
def test_metadata_acts(docset, written):
    crumbs = """
        -- bread/toc.yml --
        - name: Docs
          tocHref: /
          topicHref: /
          items:
          - {name: Guides, tocHref: /ware/guide, topicHref: /ware/guide/index}
          - {name: Other, tocHref: /ware/gui, topicHref: /ware/gui}
        -- bread/a.md --
        -- Guide/index.md --
        -- Guide/a.md --
        ---
        title: Firing | Microsoft Docs
        ms.date: "3/5/2024"
        ROBOTS: NOINDEX, NOFOLLOW
        ---
        """
    metadata = {"breadcrumb_path": written, "titleSuffix": "Ware", "_appTitle": "Site", "ROBOTS": "INDEX, FOLLOW"}
    built = docset(crumbs, globalMetadata=metadata, sitemap={"baseUrl": "https://example.org"}).build()
    page = built.read("Guide/a.html")
    assert "<title>Firing - Ware | Site</title>" in page
    assert '<time datetime="2024-03-05">' in page
    assert 'content="noindex"' in page and "noindex" not in built.read("Guide/index.html")
    assert "Guide/a.html" not in built.read("sitemap.xml")
    trail = page.partition("db-breadcrumbs")[2].partition("</nav>")[0]
    assert re.findall(r'href="([^"]*)">(\w+)', trail)[:2] == [
        ("https://learn.microsoft.com/", "Docs"),
        ("index.html", "Guides"),
    ]
    assert "bread/toc.json" not in built.read("bread/a.html")


def test_titles_and_dates():
    assert window_title("a | b", "Ware") == "a | b - Ware"
    assert [iso_date(date) for date in ("12/31/2020", "2020-01-02", "31/12/2020", None)] == [
        "2020-12-31",
        "2020-01-02",
        "",
        "",
    ]


def test_anchors_of_questions_and_typescript_members(docset):
    built = docset(
        """
        -- faq.yml --
        ### YamlMime:FAQ
        title: Questions
        sections:
        - name: General
          questions:
          - {question: "Is it free, or not?", answer: Yes.}
        -- body.yml --
        ### YamlMime:TSType
        uid: outlook!Office.Body:interface
        name: Office.Body
        methods:
        - {uid: "outlook!Office.Body#getAsync:member(1)", name: getAsync()}
        -- a.md --
        [a](faq.yml#is-it-free--or-not) [b](faq.yml#is-it-free--or-not-) [c](faq.yml#is-it-free-or-not)
        [d](<body.yml#outlook-office-body-getasync-member(1)>) [e](body.yml#methods)
        [f](body.yml#outlook_Office_Body_getAsync_member_1_)
        """
    )
    assert built.build().codes == []


def test_absent_repository_is_named_once(docset, tmp_path):
    publish = {"dependent_repositories": [{"path_to_root": name, "url": "u"} for name in ("Samples", "_themes")]}
    text = (
        '[!code[](samples/a.cs#b)]\n\n:::code source="~/samples/b.cs" id="c":::\n\n[!include[](samples/c.md)]\n\n'
    )
    built = docset().write(PUBLISH, json.dumps(publish)).write("a.md", text + "![d](samples/d.png)").build()
    assert (built.finding.code, built.finding.location.file) == ("MissingRepository", PUBLISH)
    assert "`Samples`" in built.finding.message and "[!" not in built.html("a.html")
    built.write("Samples/c.md", "Here").build()
    assert "Here" in built.html("a.html") and "MissingRepository" not in built.codes
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_learn_repository_is_told_and_the_flag_changes_a_rebuild(site):
    built = site(PAGES + "-- a.md --\n[a](guide/install.md)\n").write(PUBLISH, "{}").build()
    assert len(built.infos("LearnRepository")) == 1 and built.codes == ["InvalidFileLink"]
    assert built.build(learn=True).codes == [] and not built.infos("LearnRepository")
    assert built.build().codes == ["InvalidFileLink"]


def test_other_builds_do_not_import_the_rules(site):
    script = "import sys, docbuild; docbuild.build_site('.'); print([m for m in sys.modules if '.learn' in m])"
    done = subprocess.run([sys.executable, "-c", script], cwd=site(PAGES).root, capture_output=True, text=True)
    assert sorted(re.findall(r"'(.*?)'", done.stdout)) == [
        "docbuild.diagnostics.codes.learn",
        "docbuild.project.config.learn_settings",
    ]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            '\ufeff// {\r\n{\r\n  "build": {}\r\n}',
            '\ufeff// {\r\n{\r\n  "docbuild": { "learn": true },\r\n  "build": {}\r\n}',
        ),
        ('{"build": {}, "docbuild": {}}', '{"build": {}, "docbuild": {"learn": true}}'),
    ],
)
def test_init_turns_it_on_and_keeps_the_config_as_written(cli, tmp_path, before, after):
    (tmp_path / PUBLISH).write_text(json.dumps({"docsets_to_publish": [{"build_source_folder": "docs"}]}))
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/docfx.json").write_bytes(before.encode())
    assert cli("init", cwd=tmp_path).returncode == 0
    assert (tmp_path / "docs/docfx.json").read_bytes() == after.encode()
    assert not (tmp_path / "docfx.json").exists()
