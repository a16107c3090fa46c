"""Data and copied theme files from an earlier release keep working."""

import json

import pytest

from docbuild.compat.check import check
from docbuild.compat.export import export
from tests.helpers.compat_data import KIT, added, feature

COMPILE_FLAG = {"type": "compile_flag", "name": "f"}


@pytest.mark.parametrize(
    ("top", "record"),
    [
        ({"__meta": {}}, feature({"chrome": added(True), "edge": added(None)})),
        ({"__meta": {}}, feature({"ie_mobile": added("10", flags=[COMPILE_FLAG])})),
        ({"__meta": {}}, feature({"chrome": added("1")}, matches={"keywords": ["gap"]})),
        (KIT, feature({"app": added(True)})),
        (
            {"__meta": {}, "browsers": {"app": {"name": "App", "releases": {"1": {"status": "current"}}}}},
            feature({"app": added("1")}),
        ),
    ],
)
def test_old_data_that_names_no_generation_is_exported(tmp_path, top, record):
    path = tmp_path / "data.json"
    path.write_text(json.dumps(top | {"kit": record}))
    exported = json.loads(export(path, "", "", pytest.fail))
    assert exported["kit"]["__compat"]["support"] == record["__compat"]["support"]
    assert exported["__meta"] == {"legacy": True}
    path.write_text(json.dumps(exported))
    assert [finding for finding in check(path, "").findings if finding.severity == "error"] == []


def test_a_copied_list_of_styles_does_not_lose_formulas_or_scheme_images(site):
    built = site('-- a.md --\n-- t/css/docbuild.css --\n@import "./base.css";\n').build()
    styles = built.read("public/docbuild.css")
    assert "mtd[columnalign" in styles
    assert "#only-dark" in styles


@pytest.mark.parametrize(
    ("finder", "page_counts"),
    [("// Asks Pagefind itself.", [2]), ('import { openIndex } from "./search-index.js";', [1, 1])],
)
def test_a_finder_that_reads_one_index_gets_the_pages_of_every_language(site, finder, page_counts):
    files = (
        f"-- a.md --\n# Port\n-- b.md --\n---\n_lang: ja\n---\n# 港\n-- t/public/search-finder.js --\n{finder}\n"
    )
    built = site(files, globalMetadata={"_enableSearch": True}).build()
    languages = json.loads(built.read("pagefind/pagefind-entry.json"))["languages"]
    assert [index["page_count"] for index in languages.values()] == page_counts
