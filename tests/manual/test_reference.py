"""The pages that the manual makes from the code's declarations, and its script for the Python API."""

import re
import shutil
import subprocess
import sys

import pytest

from docbuild.diagnostics import codes
from docbuild.plugins.loading import load_built_in_declarations
from tests.helpers.sites import REPOSITORY, Site

DOCS = REPOSITORY / "docs"


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """Build the generated pages alone, in a copy of the folders that they need."""
    root = tmp_path_factory.mktemp("repository")
    (root / ".git").mkdir()
    for folder in ("docs/plugin", "docs/template", "docbuild/diagnostics/explanations"):
        shutil.copytree(REPOSITORY / folder, root / folder)
    linked_pages = "-- reference/config.md --\n# Config\n-- reference/output-formats.md --\n# Formats\n"
    top = {"docbuild": {"plugins": ["./plugin"]}}
    site = Site(root / "docs", linked_pages, top=top, content="**/*.md", template=["default", "template"]).build()
    assert site.findings == []
    return site


def test_every_code_has_a_uid_that_leads_to_its_page_or_its_entry(reference):
    uids = reference.uids()
    for code in [*codes.ALL.values(), *load_built_in_declarations().codes]:
        page, _, anchor = uids[f"finding.{code.name}"]["href"].partition("#")
        assert (f'id="{anchor}"' if anchor else 'id="fix"') in reference.read(page)


def test_subcommand_has_a_page_with_its_options(reference):
    assert 'href="commands/compat-diff.html"' in reference.html("reference/commands.html")
    page = reference.html(reference.uids()["command.compat.diff"]["href"])
    assert "docbuild compat diff [OPTIONS] OLD NEW" in page
    assert "<code>--all</code>" in page


@pytest.mark.parametrize(
    "key", ["rules", "build.content.files", "docbuild.compat.depth", "docbuild.python.package"]
)
def test_config_key_has_an_anchor(reference, key):
    assert f'id="{key}"' in reference.html("reference/config-keys.html")


def test_script_of_the_python_guide_builds_a_site(tmp_path):
    script = re.search(r"(?s)```python\n(.*?)```", (DOCS / "guides/python-api.md").read_text("utf-8"))[1]
    (tmp_path / "script.py").write_text(script, "utf-8")
    Site(tmp_path / "manual", "-- index.md --\n# Home\n", template="default")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "Pages: 1\n")
