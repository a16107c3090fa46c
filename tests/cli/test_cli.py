import json
import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import suppress

import pytest

from tests.helpers.platforms import IS_WINDOWS, windows_lacks

BROKEN = "-- a.md --\n# A\n\nSee [it](guid.md).\n-- guide.md --\n-- index.md --\n-- t/x --\n"


def test_finding_reads_like_a_compilers(cli, site):
    done = cli("build", cwd=site(BROKEN).root)
    assert done.returncode == 0
    assert re.sub(r"\d\.\d\d s", "0 s", done.stderr) == (
        "warning[InvalidFileLink]: `guid.md` is not a page or resource of this site\n"
        " --> a.md:3:10\n"
        "3 | See [it](guid.md).\n"
        "  |          ^^^^^^^\n"
        "  = help: did you mean `guide.md`?\n"
        "\n"
        "Built 3 pages into _site in 0 s: 0 errors, 1 warning\n"
    )


def test_machine_formats(cli, site, tmp_path):
    built = site(BROKEN)

    def check(*flags):
        return cli("check", "project", *flags, cwd=tmp_path).stdout

    finding = json.loads(check("--format", "json", "--log", "log.json"))
    assert finding == json.loads((tmp_path / "log.json").read_text("utf-8"))
    assert [finding[key] for key in ("severity", "code", "file", "line", "column")] == [
        "warning",
        "InvalidFileLink",
        "a.md",
        3,
        10,
    ]
    assert check("--format", "github").startswith(
        "::warning file=project/a.md,line=3,col=10,title=InvalidFileLink::"
    )
    result = json.loads(check("--format", "sarif"))["runs"][0]["results"][0]
    assert result["locations"][0]["physicalLocation"]["region"] == {"startLine": 3, "startColumn": 10}
    assert not built.has("")


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["check", "--warningsAsErrors"], 1),
        (["build", "gone"], 2),
        (["build", "--nope"], 2),
        (["explain", "Nope"], 2),
    ],
)
def test_exit_status(cli, site, arguments, status):
    assert cli(*arguments, cwd=site(BROKEN).root).returncode == status


def test_flags_of_docfx_build(cli, site):
    built = site("-- a.md --\n~x~\n-- own/conceptual.html.tmpl --\n{{a}} {{b}} {{{conceptual}}}\n", dest="inner")
    extensions = '{"markdigExtensions": ["emphasisExtras"]}'
    flags = ["-o", "out", "-t", "default,own", "-m", "a=b=c", "-m", "b", "--markdownEngineProperties", extensions]
    done = cli("build", *flags, "--maxParallelism", "1", "--logLevel", "Verbose", cwd=built.root)
    assert (built.root / "out/inner/a.html").read_text("utf-8").strip() == "b=c True <p><sub>x</sub></p>"
    assert "rendered a.md: it is new" in done.stderr
    assert cli("build", "--dryRun", cwd=built.root).returncode == 0
    assert not built.has("")


def test_init_makes_a_site_that_builds_clean_and_replaces_nothing(cli, tmp_path):
    folder = tmp_path / ("my docs" if IS_WINDOWS else 'my "docs"')
    assert cli("init", folder.name, cwd=tmp_path).returncode == 0
    done = cli("build", "--warningsAsErrors", "--format", "json", cwd=folder)
    assert (done.returncode, done.stdout) == (0, "")
    assert "<h1>Version 1.0</h1>" in (folder / "_site/releases/1.0.html").read_text("utf-8")
    assert (folder / ".gitignore").read_text("utf-8") == "_site/\n"
    assert "already exists" in cli("init", cwd=folder).stderr


def test_init_among_pages_adds_no_page(cli, tmp_path):
    (tmp_path / "index.md").write_text("# Mine")
    cli("init", cwd=tmp_path)
    assert sorted(os.listdir(tmp_path)) == [".vscode", "docfx.json", "index.md"]


def test_explain(cli, tmp_path):
    assert cli("explain", "uidnotfound", cwd=tmp_path).stdout.startswith("UidNotFound (warning): ")


@windows_lacks("`openpty`")
def test_terminal_gets_a_progress_bar(site):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "docbuild", "build"]
    with subprocess.Popen(command, cwd=site(BROKEN).root, stderr=theirs, env=os.environ | {"TERM": "xterm"}):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"Rendering" in shown
    assert b"Built 3 pages" in shown


def test_serve_after_building(site):
    command = [sys.executable, "-m", "docbuild", "build", "--serve", "-n", "127.0.0.1", "-p", "0"]
    with subprocess.Popen(command, cwd=site(BROKEN).root, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(line.split()[2] for line in server.stderr if line.startswith("Serving"))
            with urllib.request.urlopen(f"{address}a.html") as response:
                assert b'<h1 id="a">' in response.read()
            with pytest.raises(urllib.error.HTTPError) as missing:
                urllib.request.urlopen(f"{address}gone")
            with missing.value as response:
                assert (response.code, b"Page not found" in response.read()) == (404, True)
        finally:
            server.send_signal(signal.SIGTERM)
