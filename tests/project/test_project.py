import os
import subprocess

import pytest

from docbuild import build_site
from docbuild.project.globs import Globs


def test_config_may_have_a_byte_order_mark_comments_trailing_commas_and_strings_for_lists(site):
    config = '\ufeff// top\n{"build": {/* x */ "Content": "*.md", "globalMetadata": {"_appName": "a//b,]",},},}'
    built = site("-- a.md --\n# A\n").write("docfx.json", config).build()
    assert built.codes == []
    assert "a//b,]" in built.read("a.html")


def test_config_may_be_yaml(site):
    built = site("-- docfx.yml --\nbuild:\n  content: a.md\n-- a.md --\n# A\n").remove("docfx.json").build()
    assert built.html("a.html") == '<h1 id="a">A</h1>'


def test_folder_without_a_config_builds_again_and_again(site):
    built = site("-- a.md --\n![x](x.png)\n-- x.png --\n").remove("docfx.json").build().build()
    assert (built.codes, built.result.pages, built.result.resources) == ([], 1, 1)


@pytest.mark.parametrize(
    ("config", "where", "words"),
    [
        ('{"build": {\n "content": [,]\n "x": 1}}', "3:2", "expecting ','"),
        ('{"build": {\n\t"content": [{"files": 3}]}}', "2:24", "`files` must be a string"),
        ('{"build": {"content": [{"file": "a"}]}}', "1:24", "no `files`"),
        ('{"build": {"content": {"files": "*", "dest": "../up"}}}', "1:46", "out of the site"),
        ('{"build": {"globalMetadataFiles": "gone.json"}}', "1:35", "gone.json"),
        ('{"build": {}, "rules": {"UidNotFound": "eror"}}', "1:40", "not a severity"),
        ("[]", "1:1", "must be a mapping"),
        ("", "1:1", "invalid JSON"),
    ],
)
def test_faulty_config_is_one_located_error_and_writes_nothing(site, config, where, words):
    built = site().write("docfx.json", config).build()
    assert built.where == f"InvalidConfig docfx.json:{where}"
    assert words in built.finding.message
    assert not built.has("")


def test_missing_config_is_a_finding(tmp_path):
    assert [finding.code for finding in build_site(tmp_path / "gone.json").findings] == ["InvalidConfig"]


@pytest.mark.parametrize(
    ("pattern", "taken", "left"),
    [
        ("**.md", "a/b/c.md", "a/.b/c.md"),
        ("a/x**.md", "a/xy.md", "a/x/y.md"),
        ("{a,b/{c,d},}x.md", "x.md", "b/x.md"),
        ("*.{md}", "a.md", "a.{md}"),
        ("./guide/*.MD", "Guide/a.md", "guide/a/b.md"),
        ("p[^0-9].md", "pa.md", "p1.md"),
        ("c++ (old)/**", "c++ (old)/a/b", "c (old)/a"),
        ("**/.well-known/*", "a/.well-known/x", "a/well-known/x"),
        ("**/images/**", "a/images/b/c.png", "a/b/c.png"),
        ("!*.md", "a/b.txt", "a.md"),
    ],
)
def test_globs(pattern, taken, left):
    globs = Globs([pattern])
    assert globs.match(taken)
    assert not globs.match(left)
    assert all(globs.may_match_below(taken[:end]) for end, character in enumerate(taken) if character == "/")


def test_links_lead_from_sources_to_wherever_their_mappings_put_them(site):
    built = site(
        """
        -- text/a.md --
        [b](../gen/b.md) ![](../art/x.png)
        -- text/drafts/c.md --
        -- gen/b.md --
        -- art/x.png --
        """,
        content=[
            {"src": "text", "files": "**.md", "exclude": "drafts/", "dest": "docs/en"},
            {"src": "gen", "files": "*", "dest": "api"},
        ],
        resource={"src": "art", "files": "*", "dest": "img"},
    ).build()
    assert (
        built.html("docs/en/a.html") == '<p><a href="../../api/b.html">b</a> <img src="../../img/x.png" alt=""></p>'
    )
    assert not built.has("docs/en/drafts")


def test_metadata_from_weakest_to_strongest(site):
    built = site(
        """
        -- t/conceptual.html.primary.tmpl --
        {{a}} {{b}} {{c}} {{d}} {{e}}
        -- g.json --
        {"b": "file", "c": "file"}
        -- p.md --
        ---
        e: page
        ---
        """,
        globalMetadata=dict.fromkeys("abcde", "global"),
        globalMetadataFiles="g.json",
        fileMetadata={"d": {"*.md": "first", "P.md": "pattern"}, "e": {"*.md": "pattern"}},
    ).build(metadata={"c": "flag", "d": "flag"})
    assert built.html("p.html") == "global file flag pattern page"


def test_groups_are_built_apart(site):
    page = "---\nuid: start\n---\n# Start\n[other](../v2/a.md)\n"
    mappings = [{"src": name, "files": "*", "group": name} for name in ("v1", "v2")]
    built = site(content=mappings, groups={"v1": {"dest": "1"}, "v2": {"dest": "2"}})
    built.write("v1/a.md", page).write("v2/a.md", page).build()
    assert built.where == "InvalidFileLink v1/a.md:5:9"
    assert built.uids("v2.xrefmap.yml") == {"start": {"name": "Start", "href": "2/a.html"}}


def test_rules_act_before_warnings_become_errors(site):
    built = site("-- a.md --\n[x](gone.md) [y](#gone)\n", top={"rules": {"invalidfilelink": "Info"}})
    assert built.build().result.ok
    assert built.build(warnings_as_errors=True).finding.code == "InvalidBookmark"
    assert not built.result.ok


def test_settings_without_effect_are_said_and_fail_nothing(site):
    built = site(
        "-- a.md --\n",
        top={"metadata": [{"src": "x"}]},
        postProcessors=["Mine"],
        keepFileLink=False,
    ).build(warnings_as_errors=True)
    said = [f"{finding.message} {finding.help}" for finding in built.infos("IgnoredSetting")]
    assert built.result.ok
    assert len(said) == 1
    assert ".NET plugin" in said[0]
    assert "NoApiSource" in [finding.code for finding in built.result.findings]


def test_missing_api_pages_are_a_warning_if_the_toc_leads_to_them(site):
    metadata = [{"src": [{"files": ["*.csproj"]}], "dest": "api"}]
    built = site("-- index.md --\n-- toc.yml --\n- name: API\n  href: api/\n", top={"metadata": metadata}).build()
    assert "NoApiSource" in built.codes


def test_no_content_is_said(site):
    assert site().build().codes == ["NoContent"]


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("git@github.com:o/r.git", "https://github.com/o/r/blob/work/project/a%20b.md/#L1"),
        ("https://user:secret@github.com/o/r", "https://github.com/o/r/blob/work/project/a%20b.md/#L1"),
        ("ssh://git@bitbucket.org/o/r.git", "https://bitbucket.org/o/r/src/work/project/a%20b.md#lines-1"),
        (
            "git@ssh.dev.azure.com:v3/o/p/r",
            "https://dev.azure.com/o/p/_git/r?path=project/a%20b.md&amp;version=GBwork&amp;line=1",
        ),
        ("https://git.example.org/o/r", ""),
    ],
)
def test_edit_links(site, tmp_path, remote, address):
    subprocess.run(["git", "init", "-q", "-b", "work"], cwd=tmp_path, check=True)
    subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
    built = site("-- t/conceptual.html.primary.tmpl --\n{{docurl}}\n-- a b.md --\n")
    assert built.build().html("a b.html") == address
    assert built.build(disable_git_features=True).html("a b.html") == ""


def test_git_runs_once_a_build(site, tmp_path, monkeypatch):
    subprocess.run(["git", "init", "-q", "-b", "work"], cwd=tmp_path, check=True)
    calls, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda command, **rest: calls.append(command) or run(command, **rest))
    contribute = {"_gitContribute": {"repo": "https://github.com/o/r", "branch": "docs"}}
    built = site("-- a.md --\n-- b.md --\n", globalMetadata=contribute).build()
    assert len(calls) == 1
    assert 'href="https://github.com/o/r/blob/docs/project/b.md/#L1"' in built.read("b.html")


def test_include_is_found_whichever_way_its_accents_are_stored(site):
    built = site("-- a.md --\n[!include[](inc/\u00e9t\u00e9/caf\u00e9.md)]\n-- t/x --\n").build()
    assert built.codes == ["include-not-found"]
    built.write("inc/e\u0301te\u0301/cafe\u0301.md", "found").build()
    assert (built.codes, built.html("a.html")) == ([], "<p>found</p>")


@pytest.mark.parametrize("path", ["big.md", "docfx.json"])
def test_file_past_the_limit_is_refused_unread(site, cli, path):
    built = site("-- a.md --\n-- big.md --\n-- t/x --\n")
    os.truncate(built.root / path, 1 << 32)
    done = cli("build", cwd=built.root)
    assert (done.returncode, done.stderr.splitlines()[0]) == (1, f"error[TooLarge]: `{path}` is larger than 50 MB")
