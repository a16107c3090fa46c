"""Plugins: what they can add, what is rebuilt when they change, and how they fail."""

import multiprocessing
import re
import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from xml.etree import ElementTree

import pytest

from docbuild.engine import scheduler, worker_pool
from tests.helpers.previews import previewing
from tests.helpers.sites import REPOSITORY, assert_equals_a_clean_build, schema, string

MANUAL = (REPOSITORY / "docs/guides/plugins.md").read_text("utf-8")
ADMONITIONS, LOG_LOADER, GLOSSARY = re.findall(r"(?s)```python\n(.*?)```", MANUAL)
ATOM = "{http://www.w3.org/2005/Atom}"


@pytest.fixture
def with_plugin(site):
    def make(code, files="-- a.md --\n# A\n", own=None, name="./hooks.py", **build):
        project = site(files, top={"docbuild": {"plugins": [name], **(own or {})}}, **build)
        return project.write("hooks.py", textwrap.dedent(code))

    return make


def test_feed_of_the_manual(with_plugin, cli, tmp_path):
    pages = """
        -- old.md --
        ---
        date: 2026-01-05
        ---
        # Old
        -- news/new.md --
        ---
        date: 2026-03-01
        description: Fish & chips
        ---
        # New
        -- plain.md --
        # Plain
    """
    code = (REPOSITORY / "docs/examples/feed.py").read_text("utf-8")
    built = with_plugin(code, pages, {"baseUrl": "https://example.org/docs/", "feedSize": 5}).build()

    def entries():
        feed = ElementTree.fromstring(built.read("feed.xml"))
        return [[entry.findtext(ATOM + tag) for tag in ("id", "summary")] for entry in feed.iter(f"{ATOM}entry")]

    assert built.codes == []
    new = ["https://example.org/docs/news/new.html", "Fish & chips"]
    old = ["https://example.org/docs/old.html", ""]
    assert entries() == [new, old]
    built.edit("old.md", "2026-01-05", "2026-04-05").build()
    assert entries() == [old, new]
    built.edit("docfx.json", '"feedSize": 5', '"feedSize": 1').build()
    assert entries() == [old]
    assert built.edit("old.md", "2026-04-05", "soon").build().where == "BadFeedDate old.md:0:0"
    assert_equals_a_clean_build(built, tmp_path / "clean")
    assert "not a day" in cli("explain", "BadFeedDate", cwd=built.root).stdout
    assert built.edit("docfx.json", "feedSize", "feedSise").build().findings[0].help == "did you mean `feedSize`?"
    assert not built.edit("docfx.json", '"./hooks.py"', "").build().has("feed.xml")


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_plugins_work_in_every_worker(with_plugin, monkeypatch, tmp_path, method):
    executor = partial(ProcessPoolExecutor, mp_context=multiprocessing.get_context(method))
    monkeypatch.setattr(worker_pool, "ProcessPoolExecutor", executor)
    monkeypatch.setattr(scheduler, "SMALL_BUILD_WEIGHT", 0)
    files = "-- a.md --\n!!! tip\n    See [hub](terms/hub.md).\n-- terms.csv --\nhub,The server\n"
    project = with_plugin(ADMONITIONS, files).write("terms.py", GLOSSARY)
    built = project.edit("docfx.json", '"./hooks.py"', '"./hooks.py", "./terms.py"').build(jobs=2)
    assert built.codes == []
    assert '<div class="admonition tip">' in built.html("a.html")
    assert 'href="terms/hub.html"' in built.html("a.html")
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_loader_takes_its_files_and_an_edit_rebuilds_only_those(with_plugin):
    files = "-- a.md --\n[log](run.log)\n-- run.log --\n<started>\n"
    built = with_plugin(LOG_LOADER, files, content=["*.md", "*.log"]).build()
    assert "&lt;started&gt;" in built.html("run.html")
    assert 'href="run.html"' in built.html("a.html")
    built.edit("hooks.py", "~~~text", "~~~console").build()
    assert built.result.rendered == {"run.log": "loader of `.log` changed"}


def test_loader_may_decline_and_may_make_a_typed_document(with_plugin):
    code = """
        def register(registry):
            registry.add_loader([".md", ".faq"], load)

        def load(file, report):
            if file.path.endswith(".faq"):
                return file.as_document(f"### YamlMime:Tip\\nuid: tip\\ntext: {file.text}")
    """
    tip = schema({"uid": string("uid"), "text": string("markdown")})
    files = f"-- a.md --\n@tip\n-- b.faq --\nBe **bold**\n-- t/schemas/Tip.schema.json --\n{tip}\n"
    built = with_plugin(code, files, content=["*.md", "*.faq"]).build()
    assert "<strong>bold</strong>" in built.html("b.html")
    assert 'href="b.html' in built.html("a.html")


def test_source_makes_documents_whose_faults_are_reported_at_their_origin(with_plugin, tmp_path):
    files = "-- terms.csv --\nhub,The server\nplan,See [it](gone.md)\n-- toc.yml --\n- href: terms/hub.md\n"
    built = with_plugin(GLOSSARY, files).build()
    assert built.where == "InvalidFileLink terms.csv:2:0"
    assert not (built.root / "terms").exists()
    assert built.edit("terms.csv", "The server", "The one server").build().result.rendered.keys() == {
        "terms/hub.md"
    }
    assert_equals_a_clean_build(built, tmp_path / "clean")
    assert "By hand" in built.write("terms/hub.md", "By hand").build().html("terms/hub.html")
    assert not built.write("terms.csv", "hub,x\n").build().has("terms/plan.html")


def test_source_finds_files_and_parses_only_those_that_changed(with_plugin, capsys):
    code = """
        from docbuild.plugins import Document

        def register(registry):
            registry.add_source(make, folders=["../code"])

        def parse(path, text):
            print("parsed", path)
            return text.split()

        def make(context, report):
            for path in context.inputs.find("../code", ["*.txt"]):
                text = context.inputs.read_text(path)
                words = context.memo([path, text], lambda: parse(path, text), list[str])
                yield Document(f"{words[0]}.md", words[1])
            yield Document("inc/excluded.md", "x", needs_mapping=True)
    """
    built = with_plugin(code).write("../code/1.txt", "one first").write("../code/2.txt", "two second").build()
    assert (built.codes, built.html("two.html"), built.has("inc")) == ([], "<p>second</p>", False)
    capsys.readouterr()
    built.write("../code/3.txt", "three third").build()
    assert capsys.readouterr().out == "parsed ../code/3.txt\n"
    assert built.has("three.html")


def test_plugin_cannot_read_outside_the_project(with_plugin):
    code = """
        def register(registry):
            registry.add_generator(lambda site, report: [("x.txt", registry.inputs.read_text("../secret.txt"))])
    """
    built = with_plugin(code).write("../secret.txt", "s").build()
    assert (built.codes, built.has("x.txt")) == (["OutsideRepository"], False)


def test_package_adds_a_page_type_with_a_filter_that_reads_a_file(site, tmp_path):
    files = f"""
        -- kit/__init__.py --
        from .words import PREFIX

        def register(registry):
            registry.add_templates("templates")
            registry.add_filter("signed", lambda text: PREFIX + text + registry.inputs.read_text("name.txt"))
        -- kit/words.py --
        PREFIX = "Dear "
        -- kit/templates/schemas/Card.schema.json --
        {schema({"to": string()})}
        -- kit/templates/Card.html.primary.jinja --
        {{{{ to | signed }}}}|{{{{ "all" | signed }}}}
        -- card.yml --
        ### YamlMime:Card
        to: you
        -- a.md --
    """
    built = site(files, top={"docbuild": {"plugins": ["./kit"]}}).write("name.txt", " <me>").build()
    assert built.read("card.html") == "Dear you &lt;me&gt;|Dear all &lt;me&gt;\n"
    built.edit("kit/words.py", "Dear", "Hey,").write("name.txt", "!").build()
    assert built.read("card.html") == "Hey, you!|Hey, all!\n"
    assert built.result.rendered.keys() == {"card.yml"}
    assert not list(built.root.rglob("__pycache__"))
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_entry_point_is_loaded_only_when_named_and_an_upgrade_rebuilds(site, tmp_path, monkeypatch):
    packages = tmp_path / "packages"
    metadata = packages / "stamp-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: stamp\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text("[docbuild.plugins]\nstamp = stamp_plugin\n")
    monkeypatch.setattr(sys, "path", [str(packages), *sys.path])

    def install(text):
        code = f"def register(registry):\n    registry.add_generator(lambda site, report: [('s.txt', {text!r})])\n"
        (packages / "stamp_plugin.py").write_text(code)
        sys.modules.pop("stamp_plugin", None)

    install("one")
    assert not site("-- a.md --\n").build().has("s.txt")
    built = site(top={"docbuild": {"plugins": ["stamp"]}}).build()
    assert built.read("s.txt") == "one"
    install("the second")
    assert built.build().read("s.txt") == "the second"
    assert built.edit("docfx.json", '"stamp"', '"stmp"').build().finding.help == "did you mean `stamp`?"


@pytest.mark.parametrize(
    ("code", "line", "said"),
    [
        ("def register(registry)\n", 1, "SyntaxError"),
        ("\nimport no_such_library\n", 2, "No module named 'no_such_library'"),
        ("import sys\nsys.exit(3)\n", 2, "SystemExit: 3"),
        ("def register(r):\n    r.add_generator(lambda s, _: [('x', '')])\n    1 / 0\n", 3, "ZeroDivisionError"),
        ("def register(r):\n    r.add_generator('feed')\n", 2, "expected a function"),
        ("def register(r):\n    r.add_templates('none')\n", 2, "no template folder `none`"),
        ("def register(r):\n    r.inputs.read_text('a.md')\n", 2, "not for `register`"),
        ("def register(r):\n    r.add_generator(\n        lambda site, report: open('none'))\n", 3, "FileNotFound"),
        ("def register(r):\n    r.add_source(lambda context, report: {}['key'])\n", 2, "KeyError"),
        ("import textwrap\ndef register(r):\n    r.add_generator(textwrap.indent)\n", 3, "AttributeError"),
    ],
)
def test_failure_names_the_plugin_and_its_line_and_the_site_is_built(with_plugin, code, line, said):
    built = with_plugin(code).build()
    assert built.where == f"PluginError hooks.py:{line}:0"
    assert "the plugin `./hooks.py` failed" in built.finding.message
    assert said in built.finding.message
    assert built.has("a.html")
    assert not built.has("x")


@pytest.mark.parametrize(
    ("name", "code", "said"),
    [
        ("./gone.py", "", "does not exist"),
        ("absent", "", "is not installed"),
        ("./hooks.py", "", "has no function `register(registry)`"),
        ("./hooks.py", "def register(r): r.add_generator(lambda site, report: None)", "not iterable"),
    ],
)
def test_plugin_that_cannot_be_used_is_reported_in_the_config(with_plugin, name, code, said):
    built = with_plugin(code, name=name).build()
    assert built.where.startswith("PluginError docfx.json:")
    assert built.finding.location.line > 1
    assert said in built.finding.message
    assert built.has("a.html")


def test_failure_on_one_page_costs_only_that_page(with_plugin, cli):
    code = """\
        def check(state):
            assert "bad" not in state.src, "bad word"

        def register(registry):
            registry.add_markdown_plugin(lambda md: md.core.ruler.push("check", check))
    """
    built = with_plugin(code, "-- a.md --\ngood\n-- b.md --\nbad\n").build()
    assert (built.where, built.has("a.html"), built.has("b.html")) == ("PluginError hooks.py:2:0", True, False)
    assert "`b.md`" in built.finding.help
    assert "in check" in built.finding.traceback
    assert cli("build", cwd=built.root).returncode == 1


def test_generator_cannot_replace_a_page_or_another_generators_file(with_plugin):
    code = "def register(r): r.add_generator(lambda site, report: [('a.html', ''), ('manifest.json', '')])"
    built = with_plugin(code).build()
    assert built.codes == ["DuplicateOutputFiles"]
    assert "`a.html` is the site's own file" in built.infos("IgnoredSetting")[0].message
    assert built.json("manifest.json")["files"]
    assert "<h1" in built.read("a.html")


def test_preview_follows_a_plugin_and_what_it_reads(with_plugin):
    code = """
        from docbuild.plugins import Document

        def register(registry):
            registry.add_source(make)

        def make(context, report):
            for path in context.inputs.find("notes", ["*.txt"]):
                yield Document(path.replace(".txt", ".md"), "Note: " + context.inputs.read_text(path))
    """
    project = with_plugin(code).write("notes/one.txt", "first")
    with previewing(project.root) as preview:
        preview.line("Built")
        project.write("notes/one.txt", "changed")
        preview.shows("/notes/one.html", "Note: changed")
        project.write("notes/two.txt", "second")
        preview.shows("/notes/two.html", "Note: second")
        project.edit("hooks.py", "Note", "Memo")
        preview.shows("/notes/two.html", "Memo: second")
