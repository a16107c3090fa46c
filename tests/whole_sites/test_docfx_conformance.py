"""docbuild beside DocFX's recorded results, and on real sites."""

import json
import re
import subprocess
import sys

import pytest

from docbuild import Options, build_site
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import discard_finding
from docbuild.formats.json_reader import parse_json
from docbuild.project.config.load import load_project
from docbuild.project.discovery import SourceFinder
from docbuild.toc.model import is_toc
from tests.helpers.completeness import check_typed_page
from tests.helpers.sites import unpack

ARTICLE_SITES = ["akka-net", "discord-net", "maui", "microsoft-cloud", "msal-java", "msal-python", "wsl"]
OTHER_SITES = ["docfx", "learn-de", "office-scripts", "office-scripts-2020", "shape-engine"]
KNOWN_DIFFERENCES = {
    # DocFX repairs unbalanced HTML in another way.
    "akka-net/index.html",
    # A self-closed `<a>`.
    "docfx/docs/links-and-cross-references.html",
    # A TOC item whose target is missing.
    "docfx/toc.json",
    # A complex image.
    "microsoft-cloud/dev/copilot/isv/isv-extensibility-story.html",
    # An unclosed fence in a zone.
    "maui/net-dest/platform-integration/native-embedding.html",
    # A moniker in a list item.
    "maui/net-dest/user-interface/controls/hybridwebview.html",
    # A cross reference in a link's text, for which DocFX leaves a raw `<xref>`.
    "maui/net-dest/fundamentals/data-binding/commanding.html",
    "maui/net-dest/user-interface/controls/button.html",
    "maui/net-dest/user-interface/controls/imagebutton.html",
    "maui/net-dest/xaml/fundamentals/mvvm.html",
}


def conform(shared, paths):
    done = subprocess.run([sys.executable, shared / "tools/conform", *paths], capture_output=True, text=True)
    passed, _, failed, _ = done.stdout.splitlines()[-1].split()
    return int(passed), int(failed), done.stdout


@pytest.mark.parametrize(
    "family", ["schema", "overwrite", "markdown", "config", "toc", "links", "xref", "templates", "api"]
)
def test_every_recorded_case(shared, family):
    passed, failed, report = conform(shared, [shared / "data/docfx/cases" / family])
    assert passed, report
    assert not failed, report


def test_recorded_sites(shared):
    passed, failed, report = conform(shared, sorted(shared.glob("data/docfx/sites/*.txt.xz")))
    differing = set()
    for line in report.splitlines():
        if site := re.fullmatch(r"FAIL sites/(.+)\.txt\.xz", line):
            site_name = site[1]
        elif file := re.match(r"  (\S+): ", line):
            differing.add(f"{site_name}/{file[1]}")
    assert differing == KNOWN_DIFFERENCES, report
    assert (passed, failed) == (1682 - len(KNOWN_DIFFERENCES), len(KNOWN_DIFFERENCES))
    assert "findings:" not in report


@pytest.mark.parametrize("name", ARTICLE_SITES + OTHER_SITES)
def test_real_site_has_a_whole_page_for_every_file(shared, tmp_path, name):
    unpack(shared / f"data/sites/{name}.tar.xz", tmp_path)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path / name, check=True)
    configs = sorted(tmp_path.rglob("docfx.json"))
    assert configs
    for config in configs:
        settings = parse_json(config.read_text("utf-8-sig"), "", codes.INVALID_CONFIG).value
        settings["build"]["xref"] = [each for each in settings["build"].get("xref", []) if "://" not in each]
        config.write_text(json.dumps(settings))
        result = build_site(config, Options(cache=False))
        # One site embeds a TOC that `docfx metadata` would have written.
        assert {each.code for each in result.findings if each.severity == "error"} <= {"InvalidTocInclude"}
        project = load_project(config, Options(), discard_finding)
        for source in SourceFinder(project, discard_finding).sources(project.content):
            if source.path.lower().endswith(".md") and not is_toc(source.path):
                assert (result.output / source.dest).with_suffix(".html").is_file()
            elif source.path.endswith(".yml") and not is_toc(source.path):
                check_typed_page(project.root / source.path, (result.output / source.dest).with_suffix(".html"))
        unknown = [each for each in result.findings if each.code == "UnknownContentType"]
        assert not [each for each in unknown if "has no schema" in each.message]
