"""Run git in a test's own repositories."""

import subprocess

_SETTINGS = ["user.name=Tester", "user.email=tester@example.org", "protocol.file.allow=always"]


def git(folder, *arguments):
    options = [word for setting in _SETTINGS for word in ("-c", setting)]
    done = subprocess.run(
        ["git", *options, *map(str, arguments)], cwd=folder, capture_output=True, encoding="utf-8", input=""
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def file_url(folder):
    """Name a repository by URL, which a shallow clone needs. Git for Windows wants no slash before the drive."""
    return f"file://{folder.as_posix()}"
