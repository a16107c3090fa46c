"""A build that is killed, starved of disk or run twice at once loses nothing, and the next one is right."""

import errno
import os
import subprocess
import sys
import threading

import pytest

from docbuild import Options, build_site
from docbuild.system import file_lock
from tests.helpers.platforms import symlink_or_skip
from tests.helpers.sites import assert_equals_a_clean_build, snapshot

BEFORE = (
    "-- a.md --\n# A\n-- b.md --\n[a](a.md)\n-- old/c.md --\n-- x.svg --\none\n-- t/x --\n-- _site/CNAME --\nmine\n"
)
# Ends the process without a word in the middle of its nth write.
KILLER = """
import itertools, os, sys
from docbuild import Options, build_site
count, write = itertools.count(1), os.write
def write_or_die(descriptor, data):
    if next(count) == int(sys.argv[1]):
        write(descriptor, data[: len(data) // 2])
        os._exit(9)
    return write(descriptor, data)
os.write = write_or_die
build_site(".", Options(jobs=1))
"""


def changed(built):
    return built.remove("old/c.md").write("a.md", "# New").write("new/d.md", "").write("x.svg", "two")


def test_build_killed_at_any_write(site, tmp_path):
    built = site(BEFORE).build()
    before = snapshot(built.root / "_site")
    after = snapshot(changed(built).build().root / "_site")
    for nth in range(1, 200, 3):
        built.remove("new/d.md").write("old/c.md", "").write("a.md", "# A\n").write("x.svg", "one\n").build()
        assert snapshot(built.root / "_site") == before
        status = subprocess.run([sys.executable, "-c", KILLER, str(nth)], cwd=changed(built).root).returncode
        for path, data in snapshot(built.root / "_site").items():
            assert path.startswith(".docbuild-") or data in (before.get(path), after.get(path))
        if status == 0:
            break
        assert status == 9
    assert 10 < nth < 190


@pytest.mark.parametrize("room", range(0, 24, 2))
def test_full_disk(site, monkeypatch, room):
    built = site(BEFORE).build()
    before, write, left = snapshot(built.root / "_site"), os.write, iter(range(room))

    def write_while_there_is_room(descriptor, data):
        if next(left, None) is None:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(descriptor, data)

    changed(built)
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", write_while_there_is_room)
        built.build()
    assert set(built.codes) == {"CannotWrite"}
    assert "No space left" in built.findings[0].message
    during = snapshot(built.root / "_site")
    assert during.keys() >= before.keys() - {"old/c.html"}
    after = snapshot(built.build().root / "_site")
    assert all(data in (before.get(path), after.get(path)) for path, data in during.items() if path[0] != ".")
    assert_equals_a_clean_build(built.remove("_site/CNAME"), built.root.parent / "clean")


@pytest.mark.parametrize("cache", [True, False])
def test_second_build_waits_for_the_first(site, monkeypatch, cache):
    built, results, waits = site(BEFORE).write("index.md", ""), [], threading.Event()

    def second():
        results.append(
            build_site(built.root, Options(cache=cache), lambda stage, *_: stage == "wait" and waits.set())
        )

    def meanwhile(stage, done, total):
        if (stage, done) == ("render", 1):
            with monkeypatch.context() as patch:
                patch.setattr(file_lock, "MAX_SECONDS", 0)
                assert [each.code for each in build_site(built.root, Options(cache=cache)).findings] == [
                    "SiteLocked"
                ]
            built.write("a.md", "# Later")
            thread.start()
            assert waits.wait(30)

    thread = threading.Thread(target=second)
    assert build_site(built.root, Options(), meanwhile).findings == []
    thread.join()
    assert (results[0].findings, "Later" in built.html("a.html")) == ([], True)


def test_output_folder_that_holds_articles_is_said_and_left_alone(site):
    built = site("-- a.md --\n-- docs/guide/b.md --\nmine\n-- t/x --\n", output="docs").build().build()
    assert (built.where, (built.root / "docs/guide/b.md").read_text("utf-8")) == (
        "SourceInOutput docs/guide/b.md:0:0",
        "mine\n",
    )


def test_output_that_is_a_file(site):
    built = site("-- a.md --\n-- _site --\nmine\n-- t/x --\n").build()
    assert (built.codes, (built.root / "_site").read_text("utf-8")) == (["CannotWrite"], "mine\n")


def test_links_planted_in_the_site_or_the_cache_are_not_written_through(site, tmp_path):
    built = site(BEFORE).build()
    (tmp_path / "victim").write_text("safe")
    planted = [built.root / "_site" / name for name in ("a.html", "x.svg", f".docbuild-{os.getpid()}.tmp")]
    for file in [
        *planted,
        *(built.root / ".docbuild").glob("*.records"),
        *(built.root / ".docbuild/models").iterdir(),
    ]:
        file.unlink(missing_ok=True)
        symlink_or_skip(file, tmp_path / "victim")
    assert_equals_a_clean_build(built.remove("_site/CNAME").build(), tmp_path / "clean")
    assert (tmp_path / "victim").read_text("utf-8") == "safe"
