import json
import tarfile
import zipfile

import pytest

from docbuild.publish.failure import without_secrets
from docbuild.publish.folder import Folder
from docbuild.publish.record import RECORD
from tests.helpers.platforms import symlink_or_skip
from tests.helpers.publishing import publish, small_site
from tests.helpers.sites import snapshot


@pytest.fixture
def docs(site):
    return small_site(site)


@pytest.fixture
def www(tmp_path):
    return tmp_path / "www"


def built_files(docs):
    return {path: data for path, data in snapshot(docs.root / "_site").items() if not path.startswith(".docbuild")}


def published(folder):
    return {path: data for path, data in snapshot(folder).items() if path != RECORD}


def test_folder_gets_the_site_and_then_only_what_changed(docs, www):
    publish(docs, www)
    assert published(www) == built_files(docs)
    before = {file: file.stat().st_mtime_ns for file in www.rglob("*.*")}
    assert "Nothing to do" in publish(docs, www).stderr
    docs.edit("guide/a.md", "# A", "# A\n\nMore.")
    assert "0 added, 1 changed, 0 removed" in publish(docs, www).stderr
    assert [file for file in before if file.stat().st_mtime_ns != before[file]] == [www / "guide/a.html"]


def test_dry_run_lists_the_changes_and_makes_none(docs, www):
    assert "add    index.html" in publish(docs, www, "--dry-run").stdout and not www.exists()
    publish(docs, www)
    before = snapshot(www)
    docs.remove("guide/b.md").write("c.md", "# C").write("logo.png", "other")
    lines = publish(docs, www, "--dry-run").stdout.splitlines()
    assert {"add    c.html", "change logo.png", "remove guide/b.html"} <= set(lines)
    assert snapshot(www) == before


def test_only_what_docbuild_put_there_is_removed(docs, www):
    (www / "guide").mkdir(parents=True)
    (www / "guide/theirs.html").write_text("kept")
    publish(docs, www)
    docs.remove("guide/b.md").write("_site/stray.txt", "not built")
    assert "`stray.txt` is in the output folder" in publish(docs, www).stderr
    assert {path.name for path in (www / "guide").iterdir()} == {"a.html", "theirs.html"}
    assert not (www / "stray.txt").exists()


def test_file_changed_at_the_target_is_sent_again(docs, www):
    publish(docs, www)
    (www / "logo.png").write_text("PICTURE\n")
    (www / "index.html").unlink()
    assert "1 added, 1 changed" in publish(docs, www).stderr


def test_build_with_an_error_or_no_page_is_not_published(docs, www):
    docs.write("bad.md", "---\nredirect_url: javascript:x\n---\n")
    assert "not published" in publish(docs, www, status=1).stderr
    docs.remove("bad.md").write("guide/b.md", "[x](nowhere.md)")
    publish(docs, www, "--warningsAsErrors", status=1)
    for page in ("index.md", "guide/a.md", "guide/b.md"):
        docs.remove(page)
    assert "no page" in publish(docs, www, status=1).stderr
    assert not www.exists()


@pytest.mark.parametrize("place", [".", "..", "guide", "_site", "_site/copy"])
def test_folder_that_holds_sources_or_the_build_is_refused(docs, place):
    before = snapshot(docs.root)
    assert "PublishFailed" in publish(docs, docs.root / place, status=1).stderr
    assert snapshot(docs.root) == before


def test_file_and_folder_may_swap_places_unless_one_is_not_ours(site, www):
    docs = site("-- a.md --\n# A\n-- res/x --\nfile", resource="res/**")
    publish(docs, www)
    publish(docs.remove("res/x").write("res/x/y", "inner"), www)
    assert (www / "res/x/y").read_text("utf-8") == "inner"
    (www / "res/x/theirs").write_text("kept")
    docs.remove("res/x/y")
    (docs.root / "res/x").rmdir()
    assert "`res/x/theirs`" in publish(docs.write("res/x", "file"), www, status=1).stderr
    (www / "res/x/theirs").unlink()
    publish(docs, www)
    assert (www / "res/x").read_text("utf-8") == "file"


def test_nothing_is_written_or_removed_through_a_link(docs, www, tmp_path):
    publish(docs, www)
    (www / "guide").rename(tmp_path / "elsewhere")
    symlink_or_skip(www / "guide", tmp_path / "elsewhere")
    before = snapshot(tmp_path / "elsewhere")
    assert "in the way" in publish(docs.remove("guide/b.md"), www, status=1).stderr
    publish(docs.remove("guide/a.md").write("index.md", "# Home"), www)
    assert snapshot(tmp_path / "elsewhere") == before


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ({"format": 2, "files": []}, "has format 2, and this docbuild reads up to format 1"),
        ({"format": 1, "files": {"../victim": {}}}, "no file of a site"),
        ({"format": 1, "files": {}, "versions": [{"version": "1", "aliases": [".."]}]}, "no file of a site"),
        ([], "damaged"),
    ],
)
def test_record_that_cannot_be_trusted_stops_the_publish(docs, www, tmp_path, record, words):
    www.mkdir()
    (www / RECORD).write_text(json.dumps(record))
    (tmp_path / "victim").write_text("kept")
    assert words in publish(docs, www, status=1).stderr
    assert list(snapshot(www)) == [RECORD] and (tmp_path / "victim").exists()


def test_files_of_a_publish_that_failed_are_still_removed_later(docs, www, monkeypatch):
    put = Folder.put

    def full_disk(self, path, file, entry):
        if path == "index.html":
            raise OSError(28, "No space left on device")
        return put(self, path, file, entry)

    with monkeypatch.context() as patch:
        patch.setattr(Folder, "put", full_disk)
        assert "No space left" in publish(docs, www, status=1).stderr
    assert (www / "guide/b.html").exists()
    publish(docs.remove("guide/b.md"), www)
    assert published(www) == built_files(docs)


def members(file):
    if file.suffix == ".zip":
        with zipfile.ZipFile(file) as archive:
            return {name: archive.read(name) for name in archive.namelist() if name != RECORD}
    with tarfile.open(file) as archive:
        return {member.name: archive.extractfile(member).read() for member in archive if member.name != RECORD}


@pytest.mark.parametrize("suffix", ["zip", "tar", "tar.gz", "tar.xz"])
def test_archive_is_the_same_whether_new_or_updated(docs, tmp_path, suffix):
    updated, new = tmp_path / f"a.{suffix}", tmp_path / f"new/b.{suffix}"
    publish(docs, updated)
    assert "1 removed" in publish(docs.remove("guide/b.md"), updated).stderr
    publish(docs, new)
    assert members(updated) == built_files(docs) and updated.read_bytes() == new.read_bytes()


def test_archive_keeps_other_members_and_another_file_is_not_replaced(docs, tmp_path):
    with zipfile.ZipFile(tmp_path / "site.zip", "w") as archive:
        archive.writestr("../notes.txt", "kept")
    publish(docs, tmp_path / "site.zip")
    assert members(tmp_path / "site.zip") == built_files(docs) | {"../notes.txt": b"kept"}
    (tmp_path / "thesis.tgz").write_text("years of work")
    assert "not an archive" in publish(docs, tmp_path / "thesis.tgz", status=1).stderr
    assert (tmp_path / "thesis.tgz").read_text("utf-8") == "years of work"


@pytest.mark.parametrize(
    "arguments",
    [
        ["git:"],
        ["gs://bucket"],
        ["git@example.org:me/site.git"],
        ["s3://key:hunter22@bucket/docs"],
        ["s3://bucket/../x"],
        ["www", "--force"],
        ["www", "--alias", "latest"],
        ["www", "--version", "../up"],
        ["www", "--version", "1", "--alias", "a/b"],
        ["www", "--version", "index.html"],
    ],
)
def test_wrong_call_is_refused_before_the_build(docs, arguments, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    assert "hunter22" not in publish(docs, *arguments, status=2).output
    assert [path.name for path in tmp_path.iterdir()] == ["project"] and not docs.has("")


def test_secrets_are_taken_out_of_a_message(monkeypatch):
    monkeypatch.setenv("DEPLOY_TOKEN", "from-the-environment")
    said = "fatal: 'https://me:p@ss@host/r?sig=abc' from-the-environment known-key"
    assert without_secrets(said, ["known-key"]) == "fatal: 'https://***@host/r?***' *** ***"


def test_published_folder_among_the_sources_is_not_taken_for_sources(docs):
    publish(docs, docs.root / "out")
    assert "Nothing to do" in publish(docs, docs.root / "out").stderr
