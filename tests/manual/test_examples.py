"""Follow the tutorial and each guide as a reader would, so that their examples cannot go stale.

A page starts in the site that `docbuild init` makes, unless it runs that command itself. Then, from top to bottom:

- A fence with a `title` is a file to save. What is titled `docfx.json` is added to the config.
- A `console` fence is run. Each line that it shows after a command must be printed. `...` stands for anything.
- Other fences, such as the commands that need a network or keep running, are only shown.

In the end the site must build with no warning.
"""

import json
import re
import shlex

import pytest
from click.testing import CliRunner
from markdown_it import MarkdownIt

from docbuild import Options, build_site
from docbuild.cli import main
from tests.helpers.sites import REPOSITORY

DOCS = REPOSITORY / "docs"


def steps_of(page):
    """List the fences to follow, each with the path that it is saved at, or None if it is run."""
    steps = []
    for token in MarkdownIt().parse(page.read_text("utf-8")):
        title = re.search(r'title="([^"]+)"', token.info)
        if token.type == "fence" and (title or token.info == "console"):
            steps.append((title and title[1], token.content))
    return steps


PAGES = [page for page in sorted(DOCS.rglob("*.md")) if "_site" not in page.parts and steps_of(page)]


def merged(old, new):
    if isinstance(old, dict) and isinstance(new, dict):
        return old | {key: merged(old.get(key), value) for key, value in new.items()}
    return new


def save(file, text):
    if file.name == "docfx.json" and file.exists():
        text = json.dumps(merged(json.loads(file.read_text("utf-8")), json.loads(text)), indent=2)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, "utf-8")


def run(command, shown_lines):
    program, *arguments = shlex.split(command)
    assert program == "docbuild", f"a `console` fence can only run docbuild and cd, not `{command}`"
    result = CliRunner().invoke(main, arguments, prog_name="docbuild", catch_exceptions=False)
    printed = re.sub(r"\d+\.\d+ s\b", "0 s", result.output).replace("\\", "/")
    for line in shown_lines:
        parts = re.sub(r"\d+\.\d+ s\b", "0 s", line.strip()).replace("\\", "/").split("...")
        assert re.search(".*".join(map(re.escape, parts)), printed), f"`{command}` printed:\n{printed}"
    shows_an_error = any(line.startswith("error") for line in shown_lines)
    assert result.exit_code == (1 if shows_an_error else 0), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(DOCS).as_posix())
def test_page_can_be_followed(page, tmp_path, monkeypatch):
    steps = steps_of(page)
    folder = tmp_path / "manual"
    folder.mkdir()
    monkeypatch.chdir(folder)
    if not any(path is None and text.startswith("$ docbuild init manual") for path, text in steps):
        run("docbuild init", [])
    for path, text in steps:
        if path:
            save(folder / path, text)
            continue
        for call in re.split(r"(?m)^\$ ", text)[1:]:
            command, *shown_lines = call.splitlines()
            if command.startswith("cd "):
                folder = folder / command.removeprefix("cd ")
                monkeypatch.chdir(folder)
            else:
                run(command, shown_lines)
    result = build_site(folder, Options(warnings_as_errors=True, metadata={"_enableSearch": False}))
    assert result.ok, result.findings


def test_tutorial_is_among_the_pages():
    assert DOCS / "tutorial.md" in PAGES
