"""Edit links in CI and in submodules. The remotes are only names, and are never contacted."""

import pytest

from tests.helpers.git import git

SITE = "-- t/conceptual.html.primary.tmpl --\n{{{docurl}}}\n-- a.md --\n"
AZURE = "https://dev.azure.com/o/p/_git/r"


def repository(folder, remote):
    git(folder, "init", "-b", "work")
    git(folder, "remote", "add", "origin", remote)


@pytest.mark.parametrize(
    ("variables", "version"),
    [
        ({"GITHUB_REF_NAME": "7/merge", "GITHUB_HEAD_REF": "topic"}, "GBtopic"),
        ({"GITHUB_REF_NAME": "main", "GITHUB_HEAD_REF": ""}, "GBmain"),
        ({"GIT_BRANCH": "origin/release/2"}, "GBrelease/2"),
        ({"GIT_BRANCH": "refs/remotes/origin/main"}, "GBmain"),
        ({"GIT_BRANCH": "release/2"}, "GBrelease/2"),
        ({"GIT_BRANCH": "PR-7", "CHANGE_BRANCH": "topic"}, "GBtopic"),
        ({"BUILD_SOURCEBRANCH": "refs/heads/release/2", "BUILD_SOURCEBRANCHNAME": "2"}, "GBrelease/2"),
        ({"BUILD_SOURCEBRANCH": "refs/tags/v2", "BUILD_SOURCEBRANCHNAME": "v2"}, "GTv2"),
        ({"BUILD_SOURCEBRANCH": "refs/pull/7/merge", "SYSTEM_PULLREQUEST_SOURCEBRANCH": "refs/heads/x"}, "GBx"),
        ({"DOCFX_SOURCE_BRANCH_NAME": "docs", "GITHUB_HEAD_REF": "topic"}, "GBdocs"),
    ],
)
def test_branch_in_ci(site, monkeypatch, variables, version):
    docs = site(SITE)
    repository(docs.root, AZURE)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert docs.build().html("a.html") == f"{AZURE}?path=a.md&version={version}&line=1"


def test_bare_commit_on_azure_devops(site):
    docs = site(SITE)
    repository(docs.root, "o@vs-ssh.visualstudio.com:v3/o/p/r")
    git(docs.root, "commit", "--allow-empty", "-m", "First")
    git(docs.root, "checkout", "--detach")
    assert (
        docs.build().html("a.html") == f"{AZURE}?path=a.md&version=GC{git(docs.root, 'rev-parse', 'HEAD')}&line=1"
    )


def test_file_in_a_submodule_links_to_the_submodules_repository(site, monkeypatch):
    docs = site(SITE + '-- .gitmodules --\n[submodule "p"]\n\tpath = my part\n\tpath = .\n-- my part/b.md --\n')
    repository(docs.root, "ssh://git@ssh.github.com:443/o/site.git")
    (docs.root / ".git/modules").mkdir()
    git(docs.root / "my part", "init", "--separate-git-dir", docs.root / ".git/modules/p")
    repository(docs.root / "my part", "git@github.com:o/part.git")
    git(docs.root / "my part", "symbolic-ref", "HEAD", "refs/heads/inner")
    monkeypatch.setenv("GITHUB_REF_NAME", "outer")
    docs.build()
    assert docs.html("a.html") == "https://github.com/o/site/blob/outer/a.md/#L1"
    assert docs.html("my part/b.html") == "https://github.com/o/part/blob/inner/b.md/#L1"

    docs.root /= "my part"
    assert 'href="https://github.com/o/part/blob/inner/b.md/#L1"' in docs.build().read("b.html")
