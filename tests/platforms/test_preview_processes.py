"""The preview's build process, with workers that are spawned as on Windows and macOS."""

from docbuild.diagnostics.finding import discard_finding
from docbuild.project.options import Options
from docbuild.serve.plan import PreviewPlan
from docbuild.serve.watch_filter import WatchFilter
from tests.helpers.previews import previewing

PRELUDE = '''
from docbuild.serve import build_process
build_process._PROGRAM = """
import multiprocessing
multiprocessing.set_start_method("spawn")
""" + build_process._PROGRAM
'''
# A worker that had inherited the server's pipe would wait here for ever.
PLUGIN = """
import multiprocessing, os

def register(registry):
    registry.add_loader(".txt", load)

def load(file, report):
    place = "a worker" if multiprocessing.parent_process() else "one process"
    return file.as_article(f"{place} read {len(os.read(0, 1))} bytes")
"""


def test_spawned_workers_do_not_inherit_the_servers_pipe(site):
    docs = site("-- t/x --\n", content="*.txt", top={"docbuild": {"plugins": ["./hooks.py"]}})
    docs.write("hooks.py", PLUGIN).write("a.txt", "a" * 400_000).write("b.txt", "b" * 400_000)
    with previewing(docs.root, "serve", "-j", "2", prelude=PRELUDE) as preview:
        preview.line("Built 2 pages")
        assert "a worker read 0 bytes" in (docs.root / ".docbuild/preview/site/a.html").read_text("utf-8")


def test_events_as_windows_reports_them_start_a_rebuild(site):
    root = site("-- guide/a.md --\n-- t/x --\n").root
    plan = PreviewPlan(root, root / "docfx.json", Options(), root / ".docbuild")
    watch_filter = WatchFilter(plan, plan.load(discard_finding), ["guide/a.md", "Inc/Note.TXT"], is_faulty=False)
    # A folder that has gone comes as a file, and a name comes as the disk spells it.
    for path in ("guide", "inc/note.txt"):
        assert watch_filter.triggers_rebuild(str(root / path), is_folder=False)
