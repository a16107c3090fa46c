"""What content may not do, and what a build may not lose."""

import json
import os

import pytest
from click.testing import CliRunner

from docbuild import Options, build_site
from docbuild.cli import main
from docbuild.diagnostics import codes
from docbuild.engine.stages import load as load_stage
from tests.helpers.platforms import symlink_or_skip, windows_lacks
from tests.helpers.sites import schema, snapshot, string

NO_SEARCH = {"_enableSearch": False}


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
    if "link.txt" in text:
        symlink_or_skip(built.root / "inc/link.txt", tmp_path / "secret.txt")
    assert "OutsideRepository" in built.build().codes
    assert "classified" not in built.read("a.html")


def test_reference_and_resource_cannot_either(site, tmp_path):
    (tmp_path / "secret.txt").write_text("classified")
    built = site("-- a.yml --\n### YamlMime:X\nbody: ../secret.txt\n")
    built.write("t/schemas/X.schema.json", schema({"body": string(reference="file")}))
    symlink_or_skip(built.root / "x.png", tmp_path / "secret.txt")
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


def test_nor_can_a_yaml_value_in_a_heading(site):
    items = [{"uid": "T"}, {"uid": "T.M", "name": "\ufdd0[\ufdd1"}]
    built = site(globalMetadata=NO_SEARCH).write(
        "a.yml", f"### YamlMime:ManagedReference\n{json.dumps({'items': items})}"
    )
    assert built.build().codes == []
    assert "\ufdd0" not in built.read("a.html")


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
    symlink_or_skip(built.root / "_site/up", built.root)
    assert built.build().codes == []
    assert (built.root / "a.md").exists()


def test_site_written_among_its_sources_loses_none(site):
    resources = [{"files": "*.png"}, {"files": "b.html", "dest": "copy"}]
    built = site("-- a.md --\n-- b.md --\n-- b.html --\nmine\n-- x.png --\n", output=".", resource=resources)
    before = snapshot(built.root)
    assert built.build().build().codes == ["CannotWrite"]
    assert before.items() <= snapshot(built.root).items()
    assert (built.root / "a.html").exists()


def test_site_written_among_its_sources_replaces_no_hand_made_file(site):
    files = (
        '-- a.md --\n-- b.md --\n-- b.html --\nmine\n-- 404.html --\nmine\n-- manifest.json --\n{"name": "App"}\n'
    )
    built = site(files, output=".")
    before = snapshot(built.root)
    assert built.build().build().finding.message == "`b.html` would replace a file that docbuild did not write"
    assert built.write("a.md", "new").remove("b.md").build().codes == []
    del before["a.md"], before["b.md"]
    assert before.items() <= snapshot(built.root).items()
    assert "new" in (built.root / "a.html").read_text("utf-8")


def test_site_that_docfx_wrote_among_its_sources_is_replaced(site):
    manifest = '{"files": [{"source_relative_path": "a.md"}]}'
    built = site(f"-- a.md --\nnew\n-- a.html --\nold\n-- manifest.json --\n{manifest}\n", output=".")
    assert (built.build().codes, built.build().codes) == ([], [])
    assert "new" in (built.root / "a.html").read_text("utf-8")


def test_links_of_a_page_that_is_not_written_are_not_held_against_the_other(site):
    built = site("-- 1/a.md --\n# One\n[a](#one)\n-- 2/a.md --\n", content=[{"src": n, "files": "*"} for n in "21"])
    assert built.build().codes == ["DuplicateOutputFiles"]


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
    load = load_stage.load_page
    monkeypatch.setattr(
        load_stage, "load_page", lambda file, *rest: load(file, *rest) if file.path != "a.md" else 1 / 0
    )
    built = site("-- a.md --\n-- b.md --\n")
    result = build_site(built.root, Options())
    assert [(each.code, each.location.file) for each in result.findings if each.severity == "error"] == [
        ("InternalError", "a.md")
    ]
    assert built.has("b.html")


@windows_lacks("named pipes among its files")
def test_pipe_is_not_read(site):
    built = site("-- a.md --\n[!include[](pipe.md)]\n")
    os.mkfifo(built.root / "pipe.md")
    assert built.build().codes == ["include-not-found"]


def test_deep_blocks_are_refused_and_not_dropped(markdown):
    assert "kept" in markdown(">" * 60 + " kept").html("a.html")
    assert markdown(">" * 100 + " lost").codes == ["TooDeep"]


@pytest.mark.parametrize("way", ["../secret.json", "..%2Fsecret.json", "link.json", "{}", "file://{}"])
@pytest.mark.parametrize("top", [{"$schema": "http://json-schema.org/draft-07/schema#"}, {"swagger": "2.0"}])
def test_ref_cannot_read_outside_the_repository(site, tmp_path, way, top):
    secret = tmp_path / "secret.json"
    secret.write_text(json.dumps({"description": "classified", "const": "classified"}))
    built = site(content="a.json", globalMetadata=NO_SEARCH)
    built.write("a.json", json.dumps(top | {"definitions": {"A": {"$ref": way.format(secret)}}}))
    if way == "link.json":
        symlink_or_skip(built.root / "link.json", secret)
    assert {each.code for each in built.build().result.findings} & {
        "OutsideRepository",
        codes.REMOTE_REFERENCE.name,
    }
    assert "classified" not in repr([snapshot(built.root / "_site"), built.result.findings])


@pytest.mark.parametrize("way", ["link.txt", "{}", "~/../secret.txt", "..\\secret.txt", ".git/config"])
def test_reference_cannot_by_any_spelling(site, tmp_path, way):
    (tmp_path / "secret.txt").write_text("classified")
    built = site("-- .git/config --\nclassified\n", globalMetadata=NO_SEARCH)
    built.write("a.yml", f"### YamlMime:X\nbody: {way.format(tmp_path / 'secret.txt')}")
    if way == "link.txt":
        symlink_or_skip(built.root / "link.txt", tmp_path / "secret.txt")
    assert built.write("t/schemas/X.schema.json", schema({"body": string(reference="file")})).build().codes
    assert "classified" not in repr([snapshot(built.root / "_site"), built.result.findings])


def test_toc_cannot_embed_a_file_outside_the_repository(site, tmp_path):
    (tmp_path / "toc.yml").write_text("- name: classified")
    built = site("-- a.md --\n-- toc.yml --\n- {name: A, href: ../toc.yml}\n", globalMetadata=NO_SEARCH).build()
    assert built.codes == ["OutsideRepository"]
    assert "classified" not in built.read("toc.json")


def test_uid_cannot_name_a_file_outside_its_folder(site, tmp_path):
    members = [{"uid": uid, "type": "Method"} for uid in ("../../../up", "..", str(tmp_path / "up"), "..\\..\\up")]
    document = {"memberLayout": "SeparatePages", "items": [{"uid": "T", "type": "Class"}, *members]}
    built = site(globalMetadata=NO_SEARCH).write(
        "api/T.yml", f"### YamlMime:ManagedReference\n{json.dumps(document)}"
    )
    assert built.build().codes == []
    pages = [file.parent for file in tmp_path.rglob("*.html") if file.name != "404.html"]
    assert pages == [built.root / "_site/api"] * 5


def test_yaml_values_stay_text_in_every_file(site):
    text = "\"'><x-bad>\n- uid: forged ]]>"
    built = site(sitemap={"baseUrl": "https://example.com/"}, globalMetadata=NO_SEARCH)
    built.write("t/schemas/X.schema.json", schema({"uid": string("uid"), "link": string("href")}))
    document = {"uid": text, "name": text, "link": f"https://example.com/{text}", text: [{text: text}]}
    built.write("a.yml", f"### YamlMime:X\n{json.dumps(document)}")
    items = [
        {"uid": f"T{text}", "name": text, "type": text, "inheritance": [text]},
        {"uid": f"M{text}", "name": text},
    ]
    built.write("b.yml", f"### YamlMime:ManagedReference\n{json.dumps({'items': items})}")
    built.write(
        "toc.yml", json.dumps([{"name": text, "href": "a.yml", "displayName": text}, {"uid": text}])
    ).build()
    marked_up = [data for path, data in snapshot(built.root / "_site").items() if path.endswith((".html", ".xml"))]
    assert len(marked_up) > 3
    assert not any(b"<x-bad" in data for data in marked_up)
    assert [item["name"] for item in built.json("toc.json")["items"]] == [text, text]
    assert built.uids().keys() == {text, f"T{text}", f"M{text}"}


@pytest.mark.parametrize("address", ["javascript:bad()", " Java\tScript:bad()"])
def test_address_that_runs_a_script_is_refused_in_yaml(site, address):
    built = site("-- b.md --\n", globalMetadata=NO_SEARCH)
    built.write("t/schemas/X.schema.json", schema({"link": string("href")}))
    built.write("a.yml", f"### YamlMime:X\nlink: {json.dumps(address)}")
    built.write("toc.yml", json.dumps([{"name": "A", key: address} for key in ("href", "topicHref", "tocHref")]))
    subject = {"uid": "T", "seealso": [{"linkType": "HRef", "linkId": address, "altText": "x"}], "extends": ["U"]}
    api = {"items": [subject], "references": [{"uid": "U", "href": address}]}
    built.write("c.yml", f"### YamlMime:ManagedReference\n{json.dumps(api)}").build()
    assert built.codes == ["UnsafeLink"] * 4
    assert not any(b"bad()" in data for data in snapshot(built.root / "_site").values())


@pytest.mark.parametrize("verbose", [False, True])
def test_verbose_prints_the_traceback_of_an_internal_error(site, monkeypatch, verbose):
    monkeypatch.setattr(load_stage, "load_page", lambda *arguments: 1 / 0)
    flags = ["--verbose"] if verbose else []
    printed = CliRunner().invoke(main, ["build", str(site("-- a.md --\n").root), *flags]).stderr
    assert "error[InternalError]" in printed
    assert ("Traceback (most recent call last)" in printed) == verbose
