"""Which changes reach a live preview."""

import json
import os
import shutil

import pytest

from docbuild.diagnostics.finding import discard_finding
from docbuild.project.options import Options
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.watch_filter import WatchFilter
from tests.helpers.git import git
from tests.helpers.platforms import HAS_SYMLINKS
from tests.helpers.previews import eventually, previewing
from tests.helpers.sites import Site, schema, snapshot, string


def test_every_kind_of_input_is_watched_and_the_preview_equals_a_build(sample, tmp_path):
    edits = [
        ("guide/conflicts.md", "keeps both", "/guide/conflicts.html"),
        ("includes/backup-warning.md", "backup", "/guide/first-sync.html"),
        ("samples/sync-session.txt", "done", "/reference/sync.html"),
        ("overwrites/sync.md", "temporary", "/reference/sync.html"),
        ("template/Command.html.primary.jinja", "Effect", "/reference/link.html"),
        ("compat/tern.json", "ten seconds", "/reference/sync.html"),
    ]
    with previewing(sample.root) as preview:
        preview.line("Built")
        for number, (path, old, address) in enumerate(edits):
            with preview.building():
                sample.edit(path, old, f"mark{number}")
                preview.shows(address, f"mark{number}")
        sample.edit("template/schemas/Command.schema.json", '"summary"', '"abstract"')
        preview.line("error[ViolateSchema]")
        assert "mark4" in preview.get("/reference/link.html").text
        sample.edit("template/schemas/Command.schema.json", '"abstract"', '"summary"')
        sample.edit("docfx.json", '"landing"', '"chromeless"')
        assert not sample.has("")
        wanted = snapshot(sample.build(output=tmp_path / "clean", cache=False).result.output)
        eventually(lambda: quiet_snapshot(sample.root / ".docbuild/preview/site") == wanted)


def quiet_snapshot(folder):
    try:
        return snapshot(folder)
    except (FileNotFoundError, PermissionError):
        # A build is at work.
        return None


def test_files_outside_the_project_and_files_that_come_later(tmp_path):
    (tmp_path / ".git").mkdir()
    text = (
        "-- a.md --\n[!code[](../src/deep/x.txt)]\n\n[!include[](../later/on/i.md)]\n\n[b](new/b.md)\n-- t/x --\n"
    )
    site = Site(tmp_path / "docs", text).write("../src/deep/x.txt", "first")
    with previewing(site.root) as preview:
        preview.shows("/a.html", "first")
        site.write("../src/deep/x.txt", "second")
        preview.shows("/a.html", "second")
        site.write("../later/on/i.md", "included")
        preview.shows("/a.html", "included")
        site.write("new/b.md", "# B")
        preview.shows("/a.html", 'href="new/b.html"')
        site.write("new/b.md", "# Edited")
        preview.shows("/new/b.html", "Edited")


def test_ways_of_saving_and_a_missing_config(site):
    project = site("-- sub/a.md --\nfirst\n-- t/x --\n", globalMetadata={"_appTitle": "Own title"})
    page, config = project.root / "sub/a.md", project.root / "docfx.json"
    with previewing(project.root) as preview:
        preview.line("Built")
        project.write("sub/a.md.tmp", "renamed over")
        os.replace(f"{page}.tmp", page)
        preview.shows("/sub/a.html", "renamed over")

        project.write("sub/.a.md.swp", b"\0")
        if HAS_SYMLINKS:
            (page.parent / ".#a.md").symlink_to("someone@host.123")
        page.rename(f"{page}~")
        page.write_text("with a backup")
        preview.shows("/sub/a.html", "with a backup")

        config.rename(project.root / "away")
        preview.line("Stopped")
        page.write_text("without a config")
        preview.shows("/sub/a.html", "without a config")
        assert "Own title" in preview.get("/sub/a.html").text
        config.write_text((project.root / "away").read_text("utf-8").replace("Own title", "New title"))
        preview.shows("/sub/a.html", "New title")

        page.rename(page.with_name("b.md"))
        preview.shows("/sub/b.html", "without a config")
        eventually(lambda: preview.get("/sub/a.html").status == 404)

        shutil.rmtree(page.parent)
        project.write("sub/c.md", "made anew")
        preview.shows("/sub/c.html", "made anew")
        project.write("sub/c.md", "and edited")
        preview.shows("/sub/c.html", "and edited")


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_branch_switch_of_a_thousand_files(site):
    project = site(
        "-- .gitignore --\n.docbuild\n-- toc.yml --\n[]\n-- t/conceptual.html.primary.tmpl --\n{{{conceptual}}}"
    )

    git(project.root, "init", "-b", "one")
    for branch, first in (("one", 0), ("two", 100)):
        git(project.root, "checkout", "-B", branch)
        shutil.rmtree(project.root / "d0", ignore_errors=True)
        for number in range(first, first + 1000):
            project.write(f"d{number // 100}/p{number}.md", f"on {branch}")
        git(project.root, "add", "-A")
        git(project.root, "commit", "-m", branch)
    with previewing(project.root) as preview:
        preview.shows("/d5/p500.html", "on two")
        git(project.root, "checkout", "one")
        preview.shows("/d0/p0.html", "on one")
        eventually(lambda: preview.get("/d10/p1099.html").status == 404)
        assert all(
            "on one" in preview.get(f"/d{number // 100}/p{number}.html").text for number in range(0, 1000, 37)
        )


def test_what_starts_no_rebuild(site):
    project = site(
        "-- a.md --\n-- _site/x --\n-- .git/x --\n-- t/x --\n-- inc/x --\n", globalMetadataFiles="meta.json"
    )
    root = project.write("meta.json", "{}").root
    plan = PreviewPlan(root, root / "docfx.json", Options(), root / ".docbuild")
    watch_filter = WatchFilter(plan, plan.load(discard_finding), ["inc/used.md"], is_faulty=False)
    quiet = [
        "_site/a.png",
        ".docbuild/preview/site/a.png",
        ".git/a.md",
        "log.txt",
        "inc/unused.md",
        "t/.x.swp",
        "t/x~",
        "t/.#x",
    ]
    loud = ["a.md", "new/b.yml", "a.png", "inc/used.md", "t/public/main.css", "docfx.json", "meta.json", "ow/a.md"]
    assert [
        path for path in quiet + loud if watch_filter.triggers_rebuild(str(root / path), is_folder=False)
    ] == loud
    assert watch_filter.watches() == {str(root): False, str(root / "t"): True, str(root / "inc"): True}


def test_polls_when_the_system_has_no_more_watches(site):
    prelude = (
        "import errno, watchdog.observers as o\n"
        "def refuse(*arguments, **keywords): raise OSError(errno.ENOSPC, 'inotify watch limit reached')\n"
        "o.Observer.schedule = refuse"
    )
    project = site("-- sub/a.md --\nfirst\n-- t/x --\n")
    with previewing(project.root, prelude=prelude) as preview:
        assert "inotify watch limit reached), so they are polled" in preview.line("The system cannot watch")
        preview.line("Built")
        project.write("sub/a.md", "the second")
        preview.shows("/sub/a.html", "the second")


def test_page_comes_before_the_build_of_the_whole_site(site):
    prelude = (
        "from docbuild.serve import build_process\n"
        "build_process._PROGRAM = 'import os; os.read(0, 9999); os.read(0, 1)'"
    )
    project = site("-- a.md --\nfirst [b](b.md)\n-- b.md --\n-- t/x --\n").build()
    with previewing(project.root, prelude=prelude) as preview:
        assert 'first <a href="b.html">' in preview.get("/a.html").text
        assert "--db-" in preview.get("/public/docbuild.css").text
        project.write("a.md", "second")
        preview.shows("/a.html", "second")
        assert preview.builds == 0


def test_last_good_page_may_be_one_that_no_whole_build_saw(site):
    prelude = (
        "from docbuild.serve import rebuild_loop as loop; loop._STILL_SECONDS, loop._MAX_DELAY_SECONDS = 1, 30"
    )
    project = site(f"-- t/schemas/Note.schema.json --\n{schema({'title': string()}, additionalProperties=False)}\n")
    project.write("note.yml", "### YamlMime:Note\ntitle: first\n")
    with previewing(project.root, prelude=prelude) as preview:
        preview.line("Built")
        project.edit("note.yml", "first", "second")
        preview.shows("/note.html", "second")
        project.edit("note.yml", "title: second", "titel: third")
        preview.line("error[ViolateSchema]")
        assert "second" in preview.get("/note.html").text
        project.edit("note.yml", "titel", "title")
        preview.shows("/note.html", "third")


def test_cache_may_be_deleted_meanwhile(site):
    project = site("-- a.md --\nstill here\n-- t/x --\n")
    with previewing(project.root) as preview:
        preview.line("Built")
        shutil.rmtree(project.root / ".docbuild", ignore_errors=True)
        preview.shows("/a.html", "still here")
        preview.shows("/public/docbuild.css", "--db-")


def test_two_previews_of_one_project_keep_apart(site):
    project = site("-- a.md --\n-- t/x --\n")
    with previewing(project.root) as one, previewing(project.root, "serve", "-m", "_appTitle=Other") as other:
        one.line("Built"), other.line("Built")
        assert ["Other" in preview.get("/a.html").text for preview in (one, other)] == [False, True]


def test_faulty_config_at_the_start(site, cli):
    done = cli("serve", "-p", "0", cwd=site().write("docfx.json", json.dumps({"build": 3})).root)
    assert (done.returncode, done.stderr[:20]) == (1, "error[InvalidConfig]")
