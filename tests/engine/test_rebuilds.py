"""Dependency tracking, the cache and the workers."""

import multiprocessing
import os
import shutil
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import pytest

from docbuild import Options, build_site, check_site
from docbuild.engine import scheduler, source_stats, worker_pool
from docbuild.engine.stages import load as load_stage
from docbuild.project.files import Files
from tests.helpers.platforms import IS_WINDOWS
from tests.helpers.sites import assert_equals_a_clean_build, snapshot

HOME = {"index.md", "i18n/de/index.md"}
SYNC = {"reference/sync.yml", "i18n/de/reference/sync.yml"}
COMMANDS = {"reference/link.yml", "reference/restore.yml", *SYNC}


@pytest.mark.parametrize(
    ("path", "old", "new", "rendered"),
    [
        ("guide/conflicts.md", "keeps both", "holds both", {"guide/conflicts.md"}),
        ("includes/backup-warning.md", "backup", "copy", {"guide/first-sync.md"}),
        ("samples/hook.py", "index", "list", {"guide/first-sync.md"}),
        ("samples/hook.py", "import sys", "import  sys", set()),
        ("samples/sync-session.txt", "done", "ended", SYNC),
        ("overwrites/sync.md", "temporary", "passing", SYNC),
        ("reference/restore.yml.md", "Take the", "Use the", {"reference/restore.yml"}),
        ("template/Command.html.primary.jinja", "Effect", "Meaning", COMMANDS),
        ("template/schemas/Command.schema.json", '"1.0" }', '"0.9" }', COMMANDS),
        ("template/partials/command-card.tmpl", "section", "div", {*HOME, "reference/commands.yml"}),
        ("compat/tern.json", "ten seconds", "five seconds", SYNC),
        ("docfx.json", "landing", "chromeless", HOME),
    ],
)
def test_edit_renders_only_the_pages_that_read_it(sample, tmp_path, path, old, new, rendered):
    assert sample.build().build().result.rendered == {}
    sample.edit(path, old, new).build()
    assert set(sample.result.rendered) == rendered
    assert_equals_a_clean_build(sample, tmp_path / "clean")


def test_new_file_heals_the_links_to_it_and_warnings_are_repeated_until_then(site):
    built = site("-- a.md --\n[b](b.md)\n-- c.md --\n-- toc.yml --\n[]\n").build().build()
    assert (built.codes, built.result.rendered) == (["InvalidFileLink"], {})
    built.write("b.md", "").build()
    assert (built.codes, built.result.rendered) == ([], {"a.md": "link target `b.md` changed", "b.md": "it is new"})


def test_title_and_uid_render_exactly_the_pages_that_show_them(site):
    text = (
        "-- toc.yml --\n[]\n-- a.md --\n---\nuid: a\n---\n# A\n-- xref.md --\n<xref:a>\n-- link.md --\n[a](a.md)\n"
    )
    built = site(text + "-- later.md --\n<xref:b>\n").build()
    assert built.edit("a.md", "# A", "# B").build().result.rendered == {
        "a.md": "file `a.md` changed",
        "xref.md": "uid `a` changed",
    }
    assert set(built.edit("a.md", "uid: a", "uid: b").build().result.rendered) == {"a.md", "xref.md", "later.md"}


def test_cache_survives_a_fresh_checkout(sample, tmp_path):
    sample.build()
    shutil.copytree(sample.root, tmp_path / "elsewhere", copy_function=shutil.copyfile)
    assert build_site(tmp_path / "elsewhere", Options(jobs=1)).rendered == {}
    assert snapshot(tmp_path / "elsewhere/_site") == snapshot(sample.root / "_site")


@pytest.mark.parametrize("path", ["a.md", "x.svg", "_site/a.html", "_site/x.svg"])
def test_edit_is_seen_though_size_and_time_are_as_they_were(site, monkeypatch, path):
    built = site("-- a.md --\none\n-- x.svg --\none\n-- t/x --\n")
    time.sleep(0.05)
    built.build().build()
    with monkeypatch.context() as patch:
        # Windows has no change time, so there every file is read.
        if not IS_WINDOWS:
            patch.setattr(Files, "_read", lambda files, path: pytest.fail(f"{path} was read again"))
        assert built.build().result.rendered == {}
    before = (built.root / path).stat()
    (built.root / path).write_bytes((built.root / path).read_bytes().replace(b"one", b"two"))
    os.utime(built.root / path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert_equals_a_clean_build(built.build(), built.root.parent / "clean")


def test_two_edits_in_one_tick_are_both_seen(site, monkeypatch):
    built = site("-- a.md --\none\n")
    # A file system whose clock stands at the next whole second.
    tick = (time.time_ns() // 10**9 + 1) * 10**9
    monkeypatch.setattr(source_stats, "stat_of", lambda file: (4, tick, tick, 1))
    assert built.build().write("a.md", "two\n").build().html("a.html") == "<p>two</p>"


@pytest.mark.parametrize("damaged", ["_site/**/*.html", ".docbuild/*.records", ".docbuild/models/*"])
def test_damage_costs_only_time(sample, tmp_path, damaged):
    for file in sample.build().root.glob(damaged):
        file.write_bytes(file.read_bytes()[:-3] + b"???")
    sample.edit("template/Command.html.primary.jinja", "Effect", "Meaning").build()
    assert_equals_a_clean_build(sample, tmp_path / "clean")


def test_unchanged_files_are_not_touched(sample):
    def stamps():
        return {
            file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in (sample.root / "_site").rglob("*.*")
        }

    before = sample.build() and stamps()
    sample.build(cache=False)
    assert stamps() == before


def test_check_writes_no_site_and_does_not_fool_the_next_build(site):
    built = site("-- a.md --\n[b](b.md)\n")
    checked = check_site(built.root)
    assert not built.has("")
    assert built.build().result.findings == checked.findings
    assert built.has("a.html")


@pytest.mark.parametrize(
    "method", [name for name in ("fork", "spawn") if name in multiprocessing.get_all_start_methods()]
)
def test_workers_give_what_one_process_gives(sample, tmp_path, monkeypatch, method):
    pools = []

    def executor(*arguments, **keywords):
        pools.append(ProcessPoolExecutor(*arguments, **keywords, mp_context=multiprocessing.get_context(method)))
        return pools[-1]

    monkeypatch.setattr("docbuild.engine.worker_pool.ProcessPoolExecutor", executor)
    sample.write("broken.md", "[x](gone.md)").build(jobs=2, cache=False)
    assert pools == []
    monkeypatch.setattr(scheduler, "SMALL_BUILD_WEIGHT", 0)
    monkeypatch.setattr(scheduler, "_BATCH_WEIGHT", 1)
    sample.build(jobs=2)
    assert len(pools) == 1
    assert_equals_a_clean_build(sample, tmp_path / "clean")


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork to plant the fault")
def test_dead_worker_is_an_error_and_the_next_build_is_right(sample, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            worker_pool,
            "ProcessPoolExecutor",
            partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context("fork")),
        )
        patch.setattr(scheduler, "SMALL_BUILD_WEIGHT", 0)
        patch.setattr(load_stage, "load_page", lambda *arguments: os._exit(1))
        assert [finding.code for finding in build_site(sample.root, Options(jobs=2)).findings] == ["InternalError"]
    assert sample.build().result.findings == []
