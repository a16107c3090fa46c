"""What content may not do, and what a build may not lose."""

import json
import os

import pytest

from docbuild import Options, build_site
from docbuild.build import workshop
from tests.sites import schema, snapshot, string


@pytest.mark.parametrize(
    "text",
    [
        "[!include[](../secret.txt)]",
        "[!code[](~/../secret.txt)]",
        ':::code language="text" source="inc/link.txt":::',
        "[!include[](.git/config)]",
    ],
)
def test_content_cannot_read_outside_the_repository(site, tmp_path, text):
    (tmp_path / "secret.txt").write_text("classified")
    built = site("-- .git/config --\nclassified\n-- inc/x --\n").write("a.md", text)
    (built.root / "inc/link.txt").symlink_to(tmp_path / "secret.txt")
    assert "OutsideRepository" in built.build().codes
    assert "classified" not in built.read("a.html")


def test_reference_and_resource_cannot_either(site, tmp_path):
    (tmp_path / "secret.txt").write_text("classified")
    built = site("-- a.yml --\n### YamlMime:X\nbody: ../secret.txt\n")
    built.write("t/schemas/X.schema.json", schema({"body": string(reference="file")}))
    (built.root / "x.png").symlink_to(tmp_path / "secret.txt")
    assert built.build().codes == ["OutsideRepository"] * 2
    assert not any(b"classified" in data for data in snapshot(built.root / "_site").values())


def test_content_may_read_above_the_config_within_the_repository(site, tmp_path):
    (tmp_path / ".git").mkdir()
    (tmp_path / "code.txt").write_text("open")
    assert "open" in site("-- a.md --\n[!code[](../code.txt)]\n").build().html("a.html")


def test_output_name_from_content_stays_in_its_folder(site):
    built = site("-- sub/a.md --\n---\noutputFileName: ../../../up.html\n---\n").build()
    assert built.has("sub/up.html")


def test_values_stay_text(site):
    values = dict.fromkeys(["title", "description", "_lang"], '"></title><script>') | {
        "_appLogoUrl": "javascript:x"
    }
    front = f"---\n{json.dumps(values)}\n---\n"
    page = site().write("a.md", front).write("toc.yml", "- {name: <script>, href: a.md}").build().read("a.html")
    assert "<script>" not in page
    assert "javascript:" not in page


def test_content_cannot_forge_a_symbolic_link(markdown):
    assert markdown('\ufdd0["file"\ufdd1 \ufdd3').html("a.html") == "<p>\ufffd[&quot;file&quot;\ufffd \ufffd</p>"


def test_includes_that_multiply_are_refused(site):
    built = site("-- a.md --\n[!include[](inc/0.md)]\n-- b.md --\n")
    for level in range(25):
        built.write(f"inc/{level}.md", f"[!include[]({level + 1}.md)]\n" * 3)
    assert "TooDeep" in built.write("inc/25.md", "x").build().codes
    assert built.has("b.html")


def test_only_what_a_build_wrote_is_removed(site):
    built = site("-- a.md --\n-- old/b.md --\n-- _site/CNAME --\nmine\n").build()
    built.remove("old/b.md").build(cache=False)
    assert (built.has("old"), built.read("CNAME")) == (False, "mine\n")


def test_manifest_cannot_name_a_file_outside_the_site(site):
    built = site("-- a.md --\n").write(
        "_site/.docbuild-manifest.json", json.dumps({"files": ["../a.md", "up/a.md"]})
    )
    (built.root / "_site/up").symlink_to(built.root)
    assert built.build().codes == []
    assert (built.root / "a.md").exists()


def test_site_written_among_its_sources_loses_none(site):
    resources = [{"files": "*.png"}, {"files": "b.html", "dest": "copy"}]
    built = site("-- a.md --\n-- b.md --\n-- b.html --\nmine\n-- x.png --\n", output=".", resource=resources)
    before = snapshot(built.root)
    assert built.build().build().codes == ["CannotWrite"]
    assert before.items() <= snapshot(built.root).items()
    assert (built.root / "a.html").exists()


def test_faulty_config_leaves_the_last_site(site):
    built = site("-- a.md --\n").build()
    assert built.write("docfx.json", "{").build().has("a.html")


def test_first_of_two_sources_for_one_output_is_written(site):
    built = site(
        "-- 1/a.md --\none\n-- 2/a.md --\ntwo\n", content=[{"src": name, "files": "*"} for name in "21"]
    ).build()
    assert (built.where, built.html("a.html")) == ("DuplicateOutputFiles 1/a.md:0:0", "<p>two</p>")


def test_page_that_cannot_be_written_is_said_and_the_rest_is_built(site):
    built = site("-- a.md --\n-- b.md --\n-- _site/a.html/mine --\n").build()
    assert (built.where, built.has("b.html")) == ("CannotWrite a.md:0:0", True)


def test_own_bug_is_a_finding_about_one_page(site, monkeypatch):
    load = workshop.load_page
    monkeypatch.setattr(
        workshop, "load_page", lambda source, *rest: load(source, *rest) if source.path != "a.md" else 1 / 0
    )
    built = site("-- a.md --\n-- b.md --\n")
    result = build_site(built.root, Options())
    assert [(each.code, each.location.file) for each in result.findings if each.severity == "error"] == [
        ("InternalError", "a.md")
    ]
    assert built.has("b.html")


def test_pipe_is_not_read(site):
    built = site("-- a.md --\n[!include[](pipe.md)]\n")
    os.mkfifo(built.root / "pipe.md")
    assert built.build().codes == ["include-not-found"]


def test_deep_blocks_are_refused_and_not_dropped(markdown):
    assert "kept" in markdown(">" * 60 + " kept").html("a.html")
    assert markdown(">" * 100 + " lost").codes == ["TooDeep"]
