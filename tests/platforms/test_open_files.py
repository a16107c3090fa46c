"""Files that another program has open. Elsewhere than on Windows, its refusals are imitated."""

import os
from contextlib import contextmanager

import pytest

from docbuild.system import busy_files
from tests.helpers.platforms import IS_WINDOWS
from tests.helpers.publishing import publish, small_site
from tests.helpers.sites import assert_equals_a_clean_build


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(busy_files, "PAUSES_SECONDS", (0, 0))


def refusal():
    error = PermissionError(13, "Access is denied")
    error.winerror = 5
    return error


@contextmanager
def held_open(file):
    def refusing(function):
        def call(*paths, **options):
            if str(paths[-1]) == str(file):
                raise refusal()
            return function(*paths, **options)

        return call

    with file.open("rb"), pytest.MonkeyPatch.context() as patch:
        if not IS_WINDOWS:
            patch.setattr(os, "replace", refusing(os.replace))
            patch.setattr(os, "unlink", refusing(os.unlink))
        yield


def test_open_page_is_still_updated(site, tmp_path):
    built = site("-- a.md --\nthe first and longer text\n-- t/x --\n").build()
    with held_open(built.root / "_site/a.html"):
        built.write("a.md", "second").build()
    assert built.codes == []
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_old_page_that_is_open_is_not_published_and_goes_later(site, tmp_path):
    docs = site("-- a.md --\n-- old.md --\n-- t/x --\n").build().remove("old.md")
    with held_open(docs.root / "_site/old.html"):
        assert "warning[FileInUse]: the old file `old.html`" in publish(docs, tmp_path / "www").stderr
    assert docs.has("old.html") and not (tmp_path / "www/old.html").exists()
    assert docs.build().codes == [] and not docs.has("old.html")


def test_publishing_updates_an_open_file_but_not_an_open_archive(site, tmp_path):
    docs = small_site(site)
    publish(docs, tmp_path / "www")
    publish(docs, tmp_path / "site.zip")
    before = (tmp_path / "site.zip").read_bytes()
    docs.write("logo.png", "new")
    with held_open(tmp_path / "www/logo.png"):
        publish(docs, tmp_path / "www")
    assert (tmp_path / "www/logo.png").read_text("utf-8") == "new"
    with held_open(tmp_path / "site.zip"):
        assert "has the file open" in publish(docs, tmp_path / "site.zip", status=1).stderr
    assert (tmp_path / "site.zip").read_bytes() == before


def test_scanner_that_lets_go_is_waited_for():
    refusals = [refusal(), refusal()]

    def action():
        if refusals:
            raise refusals.pop()

    busy_files.retry_while_busy(action)
    assert refusals == []
