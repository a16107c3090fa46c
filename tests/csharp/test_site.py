"""API pages in a build, and the commands."""

import json
import subprocess

import pytest

from docbuild.sources.csharp import generate
from tests.helpers.csharp import csharp_site
from tests.helpers.previews import previewing
from tests.helpers.sites import assert_equals_a_clean_build, snapshot

FILES = """
    -- src/Crane.cs --
    namespace Port;
    /// <summary>Lifts a <see cref="Port.Box">big box</see>.</summary>
    public class Crane {
        /// <summary>The *last* one.</summary>
        /// <example><code>var box = crane.Box;</code></example>
        public List<Box> Box { get; }
    }
    -- src/Box.cs --
    namespace Port;
    /// <summary>Holds things.</summary>
    public class Box;
    -- index.md --
    # Port
    See <xref:Port.Crane.Box>.
    -- toc.yml --
    - {name: API, href: api/}
"""


def test_a_build_makes_the_pages_and_writes_nothing_among_the_sources(tmp_path):
    built = csharp_site(tmp_path, FILES).write("ow/box.md", "---\nuid: Port.Box\n---\nOverwritten.\n").build()
    assert built.findings == []
    assert not (tmp_path / "api").exists()
    assert 'href="api/Port.Crane.html#Port_Crane_Box">Box</a>' in built.html("index.html")
    assert "Overwritten." in built.html("api/Port.Box.html")
    crane = built.html("api/Port.Crane.html")
    assert 'Lifts a <a class="xref" href="Port.Box.html">big box</a>.' in crane
    assert "The <em>last</em> one." in crane
    assert '<span class="kt">var</span>' in crane
    learn = "https://learn.microsoft.com/dotnet/api/system.collections.generic.list-1"
    assert f'<a class="xref" href="{learn}">List</a>' in crane.partition("db-declaration")[2]


def test_a_rebuild_parses_only_what_changed_and_equals_a_clean_build(tmp_path, monkeypatch):
    built = csharp_site(tmp_path / "site", FILES).build()
    parsed = []
    read_source = generate.read_source
    monkeypatch.setattr(
        generate, "read_source", lambda text, *rest: parsed.append(text) or read_source(text, *rest)
    )
    built.edit("src/Box.cs", "Holds", "Keeps").build()
    assert len(parsed) == 1
    assert "Keeps things." in built.html("api/Port.Box.html")
    assert "index.md" not in built.result.rendered
    built.write("src/Tug.cs", "namespace Port; public class Tug : Crane;").remove("src/Box.cs").build()
    assert (built.has("api/Port.Tug.html"), built.has("api/Port.Box.html")) == (True, False)
    assert_equals_a_clean_build(built, tmp_path / "clean")


def test_the_preview_follows_a_saved_file(tmp_path):
    project = csharp_site(tmp_path, FILES)
    with previewing(project.root) as preview:
        preview.line("Built")
        project.edit("src/Box.cs", "Holds", "Keeps")
        preview.shows("/api/Port.Box.html", "Keeps things.")
        assert "Holds" not in preview.get("/api/Port.Box.html").text


def test_files_that_are_there_win_and_a_setting_turns_it_off(tmp_path):
    built = csharp_site(tmp_path / "own", FILES)
    built.write("api/Old.yml", "### YamlMime:ManagedReference\nitems:\n- {uid: Old, name: Old}\n").build()
    assert (built.has("api/Old.html"), built.has("api/Port.html")) == (True, False)
    assert built.remove("api/Old.yml").write("api/index.md", "# API").build().has("api/Port.html")
    assert not csharp_site(tmp_path / "off", FILES, top={"docbuild": {"csharp": False}}).build().has("api")


def test_a_fault_in_a_comments_markdown_is_located_in_the_source(tmp_path):
    built = csharp_site(tmp_path, FILES).edit("src/Box.cs", "Holds things.", "\n/// One.\n/// [Two](gone.md)\n/// ")
    assert built.build().where == "InvalidFileLink src/Box.cs:4:0"


def test_an_xref_map_resolves_further_types(tmp_path):
    files = """
        -- src/A.cs --
        using Left; using Right;
        namespace Port { public class A { public void Tie(Knot knot) {} } }
        -- t/map.yml --
        ### YamlMime:XRefMap
        references: [{uid: Right.Knot, name: Knot, href: "https://example.org/knot"}]
    """
    built = csharp_site(tmp_path, files, build={"xref": "t/map.yml"}).build()
    assert "Port.A.Tie(Right.Knot)" in built.uids()
    assert built.html("api/Port.A.html").count('href="https://example.org/knot">Knot</a>') == 2


def test_settings_that_the_build_applies(tmp_path):
    built = csharp_site(tmp_path, FILES, memberLayout="separatePages", shouldSkipMarkup=True).build()
    assert "The *last* one." in built.html("api/Port.Crane.Box.html")


def test_items_link_to_their_source(tmp_path):
    built = csharp_site(tmp_path, FILES)
    for command in ("init -q -b work", "remote add origin https://github.com/o/r.git"):
        subprocess.run(["git", *command.split()], cwd=tmp_path, check=True)
    assert 'href="https://github.com/o/r/blob/work/src/Crane.cs#L6"' in built.build().html("api/Port.Crane.html")


@pytest.mark.parametrize(("output_format", "file"), [("markdown", "Port.Crane.md"), ("apiPage", "Port.Crane.yml")])
def test_the_other_formats_are_written_and_built(tmp_path, cli, output_format, file):
    built = csharp_site(tmp_path, FILES, outputFormat=output_format, categoryLayout="nested").remove("index.md")
    assert cli("metadata", cwd=tmp_path).returncode == 0
    assert "public List<Box> Box { get; }" in (tmp_path / "api" / file).read_text("utf-8")
    assert "name: Classes\n    items:" in (tmp_path / "api/toc.yml").read_text("utf-8")
    assert built.build().findings == []
    assert '<a href="Port.Box.html">big box</a>' in built.html("api/Port.Crane.html")


def test_a_config_in_place_of_a_command_runs_every_step(tmp_path, cli):
    built = csharp_site(tmp_path / "both", FILES)
    assert cli("docfx.json", "--warningsAsErrors", cwd=built.root).returncode == 0
    assert (built.root / "api/Port.Crane.yml").exists()
    assert snapshot(built.root / "_site/api") == snapshot(
        csharp_site(tmp_path / "one", FILES).build().root / "_site/api"
    )


def test_a_config_needs_no_build_section_and_flags_replace_its_keys(tmp_path, cli):
    csharp_site(tmp_path, FILES).write(
        "docfx.json", json.dumps({"metadata": {"src": "src/*.csproj", "dest": "api"}})
    )
    assert "Wrote 5 API files" in cli("docfx.json", cwd=tmp_path).stderr
    assert cli("metadata", "-o", "out", "--memberLayout", "separatePages", cwd=tmp_path).returncode == 0
    assert "memberLayout: SeparatePages" in (tmp_path / "out/api/toc.yml").read_text("utf-8")
    assert "No such command" in cli("biuld", cwd=tmp_path).stderr
