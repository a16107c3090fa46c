import os

import pytest

from docbuild.publish.git_branch import GitBranch
from tests.helpers.git import file_url, git
from tests.helpers.hosts import serving
from tests.helpers.platforms import IS_WINDOWS, needs_posix_shell, wine_lacks
from tests.helpers.publishing import publish, small_site, versions
from tests.helpers.sites import snapshot


@pytest.fixture(autouse=True)
def plain_git(monkeypatch):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_TERMINAL_PROMPT", "0")


@pytest.fixture
def remote(tmp_path):
    git(tmp_path, "init", "--bare", "-b", "main", "remote.git")
    return tmp_path / "remote.git"


@pytest.fixture
def docs(site, remote):
    made = small_site(site).write(".gitignore", "_site\n*.html\n")
    git(made.root, "init", "-b", "main")
    git(made.root, "add", ".")
    git(made.root, "commit", "-m", "Sources")
    git(made.root, "remote", "add", "origin", remote)
    git(made.root, "push", "origin", "main")
    return made


def files(remote, branch="gh-pages"):
    return git(remote, "ls-tree", "-r", "-z", "--name-only", branch).strip("\0").split("\0")


def subjects(remote):
    return git(remote, "log", "--format=%s", "gh-pages").splitlines()


def push_from_elsewhere(remote, path, text):
    clone = remote.with_name(f"clone-{path}")
    git(remote.parent, "clone", "-b", "gh-pages", remote, clone)
    (clone / path).write_text(text)
    git(clone, "add", ".")
    git(clone, "commit", "-m", f"Add {path}")
    git(clone, "push")


def test_work_tree_index_and_branches_are_left_alone(docs, remote):
    odd_name = "guide/é b" if IS_WINDOWS else 'guide/"é b"'
    docs.write("staged.txt", "a").write(f"{odd_name}.md", "# Odd")
    git(docs.root, "add", "staged.txt")
    docs.build()

    def state():
        kept = {
            path: data for path, data in snapshot(docs.root).items() if not path.startswith((".docbuild", ".git/"))
        }
        refs = [ref for ref in git(docs.root, "for-each-ref").splitlines() if "refs/remotes/" not in ref]
        return kept, refs, (docs.root / ".git/index").read_bytes(), (docs.root / ".git/HEAD").read_bytes()

    before = state()
    publish(docs, "git:gh-pages")
    assert state() == before
    assert {".nojekyll", "index.html", f"{odd_name}.html"} <= set(files(remote)) and "index.md" not in files(remote)
    assert git(remote, "show", "gh-pages:index.html") == docs.read("index.html").strip()
    git(remote, "fsck", "--strict")


def test_no_change_makes_no_commit_and_the_files_of_others_stay(docs, remote):
    publish(docs, "git:gh-pages", "--dry-run")
    assert git(remote, "branch", "--list", "gh-pages") == ""
    publish(docs, "git:gh-pages")
    push_from_elsewhere(remote, "CNAME", "docs.example.org")
    assert "Nothing to do" in publish(docs, "git:gh-pages").stderr
    publish(docs.remove("guide/b.md"), "git:gh-pages")
    assert subjects(remote) == ["Publish the site", "Add CNAME", "Publish the site"]
    assert "CNAME" in files(remote) and "guide/b.html" not in files(remote)


def test_cname_stays_when_the_site_stops_making_it(docs, remote):
    publish(docs.write("t/CNAME", "docs.example.org"), "git:gh-pages", "--theme", "t")
    publish(docs.remove("t/CNAME"), "git:gh-pages")
    assert git(remote, "show", "gh-pages:CNAME") == "docs.example.org"


@pytest.mark.parametrize(
    ("flags", "history"),
    [([], ["Publish the site", "Add theirs.txt", "Publish the site"]), (["--force"], ["Publish the site"])],
)
def test_remote_that_moves_during_the_publish_loses_nothing(docs, remote, monkeypatch, flags, history):
    publish(docs, "git:gh-pages")
    finish = GitBranch.finish

    def overtaken(self, summary):
        monkeypatch.setattr(GitBranch, "finish", finish)
        push_from_elsewhere(remote, "theirs.txt", "kept")
        finish(self, summary)

    monkeypatch.setattr(GitBranch, "finish", overtaken)
    publish(docs.write("c.md", "# C"), "git:gh-pages", *flags)
    assert subjects(remote) == history and {"theirs.txt", "c.html", "index.html"} <= set(files(remote))


@needs_posix_shell
def test_push_that_the_remote_refuses_is_reported_with_its_words(docs, remote):
    (remote / "hooks").mkdir(exist_ok=True)
    (remote / "hooks/pre-receive").write_text("#!/bin/sh\necho this branch is protected >&2\nexit 1\n")
    (remote / "hooks/pre-receive").chmod(0o755)
    assert "this branch is protected" in publish(docs, "git:gh-pages", status=1).stderr


def test_branch_of_the_sources_is_refused_except_for_a_folder(docs, remote):
    assert "holds the site's sources" in publish(docs, "git:main", status=1).stderr
    git(docs.root, "switch", "-c", "topic")
    assert "holds the site's sources" in publish(docs, "git:main", status=1).stderr
    assert "holds the site's sources" in publish(docs, "git:main:docs", "--force", status=1).stderr
    publish(docs, "git:main:docs")
    assert {"index.md", "docs/index.html", "docs/.nojekyll"} <= set(files(remote, "main"))
    assert "Nothing to do" in publish(docs, "git:main:docs").stderr


def test_shallow_clone_as_in_ci_publishes_and_removes_versions(docs, remote, tmp_path):
    publish(docs, "git:gh-pages", "--version", "1.0", "--alias", "latest")
    git(tmp_path, "clone", "--depth=1", file_url(remote), "ci")
    docs.root = tmp_path / "ci"
    publish(docs, "git:gh-pages", "--version", "2.0", "--alias", "latest")
    assert versions("list", "git:gh-pages", docs.root).stdout == "2.0 [latest]\n1.0\n"
    versions("remove", "git:gh-pages", "1.0", docs.root)
    assert subjects(remote) == ["Remove version 1.0", "Publish version 2.0", "Publish version 1.0"]
    assert {path.split("/")[0] for path in files(remote) if "/" in path} == {"2.0", "latest"}


def test_without_a_remote_the_branch_is_local(docs):
    git(docs.root, "remote", "remove", "origin")
    assert "checked out" in publish(docs, "git:main", status=1).stderr
    assert "local branch" in publish(docs, "git:gh-pages").stderr
    assert "index.html" in files(docs.root)


def test_site_outside_a_repository_needs_a_remote(site, remote, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    docs = small_site(site)
    assert "--remote" in publish(docs, "git:gh-pages", status=1).stderr
    publish(docs, "git:gh-pages", "--remote", remote)
    publish(docs.write("c.md", "# C"), "git:gh-pages", "--remote", remote)
    assert len(subjects(remote)) == 2


@wine_lacks("git that speaks HTTP")
def test_password_of_a_remote_is_never_shown(docs, tmp_path):
    with serving() as host:
        address = host.origin.replace("//", "//me:hunter22@") + "/site.git"
        result = publish(
            docs, "git:gh-pages", "--remote", address, "--log", tmp_path / "log", "--verbose", status=1
        )
    assert "not found" in result.stderr
    assert "hunter22" not in result.output + (tmp_path / "log").read_text("utf-8")


def test_name_that_changes_only_in_letter_case_reaches_the_branch(docs, remote):
    git(docs.root, "config", "core.ignorecase", "true")
    publish(docs.write("Api/Knots.md", "# Knots"), "git:gh-pages")
    publish(docs.rename("Api", "api").rename("api/Knots.md", "api/knots.md"), "git:gh-pages")
    assert [path for path in files(remote) if "nots" in path] == ["api/knots.html"]
    assert "Nothing to do" in publish(docs, "git:gh-pages").stderr


def test_branch_that_has_a_file_under_its_old_spelling_is_mended(docs, remote, tmp_path):
    publish(docs, "git:gh-pages")
    git(tmp_path, "clone", "-b", "gh-pages", remote, "clone")
    git(tmp_path / "clone", "mv", "-f", "logo.png", "Logo.png")
    git(tmp_path / "clone", "commit", "-m", "As an earlier release left it")
    git(tmp_path / "clone", "push")
    publish(docs, "git:gh-pages")
    assert [path for path in files(remote) if "ogo.png" in path] == ["logo.png"]


def test_partial_clone_fetches_the_published_files_in_one_request(docs, remote, tmp_path, monkeypatch):
    publish(docs, "git:gh-pages")
    git(remote, "config", "uploadpack.allowFilter", "true")
    git(tmp_path, "clone", "--filter=blob:none", file_url(remote), "ci")
    docs.root = tmp_path / "ci"
    monkeypatch.setenv("GIT_TRACE", str(tmp_path / "trace"))
    publish(docs, "git:gh-pages")
    assert (tmp_path / "trace").read_text("utf-8").count("built-in: git fetch") == 1


def test_remote_with_sha256_needs_no_local_repository(site, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    git(tmp_path, "init", "--bare", "--object-format=sha256", "remote.git")
    docs = small_site(site)
    for page in ("c.md", "d.md"):
        result = publish(docs.write(page, "# New"), "git:gh-pages", "--remote", tmp_path / "remote.git")
    assert "1 added" in result.stderr and len(subjects(tmp_path / "remote.git")) == 2


def test_commit_has_the_author_and_the_committer_that_git_would_give_it(docs, remote, monkeypatch):
    git(docs.root, "config", "user.name", "Builder")
    git(docs.root, "config", "user.email", "builder@example.org")
    monkeypatch.setenv("GIT_AUTHOR_NAME", "Zoë")
    publish(docs, "git:gh-pages")
    assert git(remote, "log", "--format=%an %cn", "gh-pages") == "Zoë Builder"


@needs_posix_shell
def test_commit_is_signed_if_the_config_asks(docs, remote, tmp_path):
    signer = tmp_path / "gpg"
    signer.write_text("#!/bin/sh\ncat >/dev/null\nprintf '\\n[GNUPG:] SIG_CREATED \\n' >&2\necho a signature\n")
    signer.chmod(0o755)
    git(docs.root, "config", "gpg.program", signer)
    git(docs.root, "config", "commit.gpgsign", "true")
    publish(docs, "git:gh-pages")
    assert "\ngpgsig a signature" in git(remote, "cat-file", "commit", "gh-pages")
