"""A source that names its types runs in a process of its own, and the site is the same as without one."""

import os
import signal
import subprocess
import sys
import textwrap

import pytest

from tests.helpers.sites import snapshot

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only on Linux does a source get its own process")

PLUGIN = """
    import os
    import time

    from docbuild.plugins import Document, Location

    FIRST_PROCESS = os.getpid()

    def register(registry):
        registry.add_source(make, types=["FAQ", "NoSuchType"])

    def make(context, report):
        is_aside = os.getpid() != FIRST_PROCESS
        print("aside" if is_aside else "in the build", flush=True)
        {extra}
        text = context.inputs.read_text("words.txt")
        yield Document("made.md", f"# {{text}} [gone](gone.md)", {{"": Location("words.txt", 1)}})
"""


@pytest.fixture
def project(site, monkeypatch, tmp_path):
    # With no compiled templates in the user's cache, one more process compiles them.
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user-cache"))

    def make(extra="pass"):
        built = site("-- index.md --\n# A\n", top={"docbuild": {"plugins": ["./hooks.py"]}})
        return built.write("hooks.py", textwrap.dedent(PLUGIN).format(extra=extra)).write("words.txt", "Kelp")

    return make


def places_run(done):
    return [line for line in done.stdout.splitlines() if line in ("aside", "in the build")]


def test_it_runs_once_and_again_only_after_a_change(project, cli):
    built = project()
    first = cli("build", "-j", "2", cwd=built.root)
    assert places_run(first) == ["aside"]
    assert (first.stdout + first.stderr).count("InvalidFileLink") == 1
    assert places_run(cli("build", "-j", "2", cwd=built.root)) == []
    built.write("words.txt", "Reed")
    assert places_run(cli("build", "-j", "2", cwd=built.root)) == ["aside"]

    assert places_run(cli("build", "-j", "1", "--no-cache", "-o", "clean", cwd=built.root)) == ["in the build"]
    assert "Reed" in built.read("made.html")
    assert snapshot(built.root / "_site") == snapshot(built.root / "clean")


def test_the_build_runs_it_if_that_process_dies(project, cli):
    built = project("if is_aside: os._exit(3)")
    done = cli("build", "-j", "2", cwd=built.root)
    assert (done.returncode, places_run(done)) == (0, ["aside", "in the build"])
    assert "Kelp" in built.read("made.html")


def test_its_failure_is_reported_once(project, cli):
    built = project("raise ValueError('no luck')")
    done = cli("build", "-j", "2", cwd=built.root)
    assert done.returncode != 0 and built.has("index.html")
    assert (done.stdout + done.stderr).count("PluginError") == 1


def test_it_ends_with_a_build_that_is_killed(project):
    built = project("time.sleep(3600)")
    command = [sys.executable, "-m", "docbuild", "build", "-j", "2"]
    with subprocess.Popen(command, cwd=built.root, stdout=subprocess.PIPE, text=True) as build:
        assert build.stdout.readline() == "aside\n"
        os.kill(build.pid, signal.SIGKILL)
        # The pipe stays open for as long as either process lives.
        assert build.communicate(timeout=60) == ("", None)
