"""Windows' code pages, drives, long paths and reserved ports."""

import errno
import ntpath
import os
import socket
import subprocess
import sys
from types import SimpleNamespace

import pytest

from docbuild.serve import server
from docbuild.system import paths
from tests.helpers.platforms import only_on_windows, wine_lacks
from tests.helpers.previews import previewing
from tests.helpers.publishing import publish
from tests.helpers.sites import REPOSITORY

DEEP_FOLDER = "/".join(["d" * 100] * 3)


@pytest.mark.parametrize("command", ["check", "check --format github", "publish site.zip --dry-run"])
def test_pipe_gets_utf8_whatever_the_code_page(site, command):
    done = subprocess.run(
        [sys.executable, "-m", "docbuild", *command.split()],
        cwd=site("-- 潮.md --\n[x](港.md)\n-- t/x --\n").root,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0 and "潮." in (done.stdout + done.stderr).decode("utf-8")


def test_path_on_another_drive_stays_absolute(monkeypatch):
    monkeypatch.setattr(paths, "os", SimpleNamespace(path=ntpath, sep="\\"))
    assert paths.relative_path(r"C:\docs\..\src\a.md", r"C:\docs") == "../src/a.md"
    assert paths.relative_path(r"D:\src\a.md", r"C:\docs") == "D:/src/a.md"


@only_on_windows
def test_sources_on_another_drive(site, tmp_path):
    if REPOSITORY.drive == tmp_path.drive:
        pytest.skip("needs the checkout and the temporary folder on different drives")
    mapping = {"src": str(REPOSITORY / "sample-site"), "files": ["guide/install.md", "guide/first-sync.md"]}
    built = site("-- t/x --\n", content=mapping).build()
    assert built.result.ok and 'href="first-sync.html' in built.html("guide/install.html")


@pytest.mark.parametrize(
    ("path", "extended"),
    [
        ("C:\\site\\a/b.html", r"\\?\C:\site\a\b.html"),
        (r"\\server\share\a.html", r"\\?\UNC\server\share\a.html"),
        (r"\\?\C:\a.html", r"\\?\C:\a.html"),
    ],
)
def test_extended_form_of_a_path(path, extended):
    assert paths.extended_path(path) == extended


def test_output_path_of_over_260_characters(site, tmp_path):
    docs = site("-- a.md --\nlong\n-- b.md --\n-- t/x --\n", content={"files": "*.md", "dest": DEEP_FOLDER})
    publish(docs, tmp_path / "www")
    assert "1 removed" in publish(docs.remove("b.md"), tmp_path / "www").stderr
    assert os.listdir(paths.folder_without_length_limit(tmp_path / "www") / DEEP_FOLDER) == ["a.html"]


@wine_lacks("way to resolve a path of over 260 characters")
def test_long_path_is_served(site):
    docs = site("-- a.md --\nlong\n-- t/x --\n", content={"files": "*.md", "dest": DEEP_FOLDER}).build()
    with previewing(docs.root, "serve", "_site") as preview:
        assert "long" in preview.get(f"/{DEEP_FOLDER}/a.html").text


def test_folder_that_becomes_a_file_deep_in_the_site(site):
    built = site("-- a.md --\n-- res/x/y --\n-- t/x --\n", resource="res/**").build().remove("res/x/y")
    (built.root / "res/x").rmdir()
    assert built.write("res/x", "file").build().codes == [] and built.read("res/x") == "file"


def test_reserved_port_is_passed_over_or_named(monkeypatch):
    create_server = socket.create_server

    def refusing(address, **options):
        if address[1] != 0:
            raise OSError(errno.EACCES, "An attempt was made to access a socket in a way forbidden")
        return create_server(address, **options)

    monkeypatch.setattr(socket, "create_server", refusing)
    (opened,) = server.listen("127.0.0.1", None).sockets
    opened.close()
    with pytest.raises(OSError, match="The system reserves this port"):
        server.listen("127.0.0.1", server.DEFAULT_PORT)
