"""Output paths that differ only in letter case."""

import os

import pytest

from docbuild.output import ownership
from docbuild.system.paths import ignores_case
from tests.helpers.platforms import needs_case_sensitive_disk

TWO_FOLDERS = [{"src": "one", "files": "**/*.md"}, {"src": "two", "files": "**/*.md"}]
CLASH = "-- one/Item.md --\nfirst\n-- two/item.md --\nsecond\n-- t/x --\n"


@pytest.fixture
def disk_like_windows(monkeypatch):
    monkeypatch.setattr(ownership, "ignores_case", lambda folder: True)


def test_second_page_never_overwrites_the_first_where_they_are_one_file(site, disk_like_windows):
    built = site(CLASH, content=TWO_FOLDERS).build()
    assert (built.finding.code, built.finding.location.file) == ("DuplicateOutputFiles", "two/item.md")
    assert "same file as `Item.html`" in built.finding.help
    assert built.html("Item.html") == "<p>first</p>" and "item.html" not in os.listdir(built.root / "_site")


def test_users_file_in_another_case_is_not_replaced(site, disk_like_windows):
    built = site("-- notes.md --\n-- Notes.html --\nmine\n-- t/x --\n", output=".").build()
    assert "CannotWrite" in built.codes and (built.root / "Notes.html").read_text("utf-8") == "mine\n"


@needs_case_sensitive_disk
@pytest.mark.parametrize(("host", "severity"), [("github-pages", "suggestion"), ("netlify", "warning")])
def test_both_are_written_and_reported_where_they_are_two_files(site, host, severity):
    built = site(CLASH, content=TWO_FOLDERS, top={"docbuild": {"host": host}}).build()
    (finding,) = [finding for finding in built.result.findings if finding.code == "PathsDifferInCase"]
    assert (finding.severity, finding.location.file) == (severity, "two/item.md")
    assert (built.html("Item.html"), built.html("item.html")) == ("<p>first</p>", "<p>second</p>")


def test_folders_that_differ_in_case_are_reported_once(site):
    built = site("-- one/API/x/a.md --\n-- two/api/x/b.md --\n-- two/api/c.md --\n", content=TWO_FOLDERS).build()
    (finding,) = [finding for finding in built.result.findings if finding.code == "PathsDifferInCase"]
    assert finding.message == "the folder `api/` differs from `API/` only in letter case"


def test_renamed_folder_gets_its_new_spelling(site):
    built = site("-- Api/a.md --\n-- Api/old.md --\n").build().remove("Api/old.md")
    built.rename("Api", "api").build()
    assert {"api", "Api"} & set(os.listdir(built.root / "_site")) == {"api"}
    assert os.listdir(built.root / "_site/api") == ["a.html"]


def test_disk_is_judged_rightly_even_for_a_folder_to_come(tmp_path):
    (tmp_path / "probe").write_text("")
    assert ignores_case(tmp_path / "not/yet") == (tmp_path / "PROBE").exists()
