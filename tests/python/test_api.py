"""What a Python package shows, where, and under which names."""

import json
import re
import zlib

from tests.helpers.previews import previewing
from tests.helpers.sites import assert_equals_a_clean_build
from tests.schema.test_reference_pages import text_of

TERN = '''
    -- tern/__init__.py --
    """Syncs things."""
    import os
    from ._client import Client, Mode
    from .errors import *
    from .sync import sync
    from . import errors
    raise SystemExit("never run")
    __all__ = ["Client", "Mode", "sync"] + errors.__all__
    -- tern/_client.py --
    import enum, pathlib
    from typing import overload
    from warnings import deprecated
    class Mode(enum.Enum):
        FAST = 1  #: Skips checks.
        SAFE = 2
    class _Base:
        def close(self):
            """Hangs up."""
    class Client(_Base):
        """Talks to a hub."""
        def __init__(self, root: pathlib.Path, /, *, mode: "Mode" = Mode.SAFE):
            self.mode = mode
            self._secret = 1
        @property
        def size(self) -> int: ...
        @overload
        def list(self, deep: bool) -> list[Mode]: ...
        @overload
        def list(self) -> None: ...
        def list(self, deep=False): ...
        @classmethod
        @deprecated("Use `list`.")
        async def old(cls, *args, **options): ...
    -- tern/errors.py --
    __all__ = ["Failed"]
    class Failed(OSError):
        def retry(self): ...
    Failed = register(Failed)
    class Hidden: ...
    -- tern/sync.py --
    def sync(): ...
    -- tern/client.py --
    from dataclasses import dataclass, field
    from typing import ClassVar, Literal, Protocol
    from tern import Failed
    Kind = Literal["Failed"] | Failed
    type Pair[T] = tuple[T, T]
    LIMIT, other = 3, 4
    class Late(Failed): ...
    class Sink(Protocol):
        def __call__(self, data: bytes) -> None: ...
    @dataclass(kw_only=True)
    class Job:
        count: ClassVar[int] = 0
        name: str
        tags: list[str] = field(default_factory=list)
    if __name__ == "__main__":
        demo = 1
    -- tern/tests/test_it.py --
    def test(): ...
'''


def page(built, uid):
    return text_of(re.sub("</?(strong|span|wbr)[^>]*>", "", built.html(f"api/{uid}.html")))


def inventory_of(built):
    return zlib.decompress((built.root / "_site/objects.inv").read_bytes().split(b"\n", 4)[-1]).decode()


def test_each_public_object_has_one_home_and_every_name_of_it_resolves(package):
    built = package(TERN).build()
    assert built.findings == []
    hrefs = {uid: entry["href"].removeprefix("api/") for uid, entry in built.uids().items()}
    assert hrefs["tern.Client.close"] == hrefs["tern._client.Client.close"] == "tern.Client.html#tern_Client_close"
    assert hrefs["tern.errors.Failed"] == "tern.Failed.html"
    assert hrefs["tern.sync"] == hrefs["tern.sync.sync"] == "tern.html#tern_sync"
    assert hrefs["tern.client"] == "tern.client-module.html"
    assert hrefs["tern.client.Late.retry"] == hrefs["tern.Failed.retry"]
    assert not [uid for uid in hrefs if re.search(r"Hidden|_secret|_Base$|demo|test|\.os$|client\.Failed", uid)]
    for href in set(hrefs.values()):
        file, _, anchor = href.partition("#")
        assert not anchor or f'id="{anchor}"' in built.html(f"api/{file}")
    [root] = built.json("api/toc.json")["items"]
    assert [item["name"] for item in root["items"]] == ["client", "errors", "Client", "Failed", "Mode"]

    expected = {
        "tern.Client": [
            "Client(root: pathlib.Path, /, *, mode: Mode = Mode.SAFE)",
            "mode: Mode",
            "size read-only size: int",
            "def list(deep: bool) -> list[Mode]def list() -> None",
            "deprecated Deprecated Use list. @classmethodasync def old(*args, **options)",
            "close Hangs up.",
        ],
        "tern.Mode": ["enum Mode", "FAST Skips checks. FAST = 1"],
        "tern.client-module": [
            "Kind = Literal['Failed'] | Failed",
            "Pair[T] = tuple[T, T]",
            "Data LIMIT LIMIT = 3",
        ],
        "tern.client.Job": ["dataclass Job", "Job(*, name: str, tags: list[str] = list())"],
        "tern.client.Sink": ["protocol Sink", "def __call__(data: bytes)"],
        "tern.client.Late": ["exception Late", "Inherited from Failed: retry"],
        "tern.errors": ["Exported from other modules Failed"],
    }
    for uid, pieces in expected.items():
        for piece in pieces:
            assert piece in page(built, uid)
    assert 'list[<a class="xref" href="tern.Mode.html">Mode</a>]' in built.html("api/tern.Client.html")
    assert "Literal['Failed'] | <a" in built.html("api/tern.client-module.html")
    roles = dict(re.findall(r"(?m)^(\S+) py:(\w+)", inventory_of(built)))
    names = ("", ".Client", ".Failed", ".sync", ".Client.old", ".Client.size", ".Mode.FAST", ".client.LIMIT")
    assert " ".join(roles[f"tern{name}"] for name in names) == (
        "module class exception function method property attribute data"
    )


def test_other_projects_overwrites_templates_and_source_links(package):
    built = package(
        TERN,
        xref="python.inv",
        globalMetadata={"_gitContribute": {"repo": "https://github.com/o/r", "branch": "main"}},
    )
    names = b"pathlib.Path py:class 1 pathlib.html#$ -\nint py:class 1 functions.html#$ -\n"
    built.write("python.inv", b"# Sphinx inventory version 2\n#\n#\n#\n" + zlib.compress(names))
    built.edit("docfx.json", '"python": [', '"xrefBaseUrls": {"python.inv": "https://py.example/"}, "python": [')
    built.write(".git/HEAD", "ref: refs/heads/main\n").write(".git/config", "")
    built.write("ow/a.md", "---\nuid: tern._client.Client.close\n---\nAlways *safe*.")
    built.write("t/card.tmpl", "{{fullName}}: {{{summary}}}")
    built.write(
        "a.md",
        '<xref uid="tern.Client" template="card.tmpl" /> <xref uid="tern.Client.close" template="card.tmpl" />',
    )
    client = built.build().html("api/tern.Client.html")
    assert built.findings == []
    assert 'href="https://py.example/pathlib.html#pathlib.Path">pathlib.Path</a>' in client
    assert 'href="https://py.example/functions.html#int">int</a>' in client
    assert 'href="https://github.com/o/r/blob/main/src/tern/_client.py/#L8"' in client
    assert "Always <em>safe</em>." in client
    assert "tern.Client: <p>Talks to a hub.</p>" in built.html("a.html")
    assert "tern.Client.close: <p>Hangs up.</p>" in built.html("a.html")


def test_stubs_give_the_types_and_a_private_package_may_hold_the_code(package):
    built = package(
        '''
        -- tern/__init__.py --
        from _tern import fetch
        from ._native import Buffer
        def size(of, unit="B"):
            """Measures."""
        -- tern/__init__.pyi --
        from ._native import Buffer as Buffer
        def fetch(url: str) -> Buffer: ...
        def size(of: Buffer, unit: str = ...) -> int: ...
        -- tern/_native.pyi --
        class Buffer:
            def read(self) -> bytes: ...
        -- _tern.py --
        def fetch(url):
            """Downloads."""
        '''
    ).build()
    assert built.findings == []
    assert "Downloads. def fetch(url: str) -> Buffer" in page(built, "tern")
    assert "Measures. def size(of: Buffer, unit: str = 'B') -> int" in page(built, "tern")
    assert built.html("api/tern.html").count('href="tern.Buffer.html"') == 3
    assert "def read() -> bytes" in page(built, "tern.Buffer")


def test_include_and_exclude(package):
    built = package(
        TERN, {"src": "../project/src", "include": ["tern", "tern.client"], "exclude": ["tern.client.Job", "*.old"]}
    ).build()
    assert built.findings == []
    assert {"tern.errors", "tern.client.Job", "tern.Client.old"}.isdisjoint(built.uids())
    assert {"tern.Failed", "tern.client.Late"} <= built.uids().keys()


def test_faults_are_located_and_the_rest_is_built(package):
    built = package(
        """
        -- tern/__init__.py --
        from .a import loop
        __all__ = [
            "loop",
            "gone",
        ]
        -- tern/a.py --
        from tern import loop
        class A(B): ...
        class B(A): ...
        -- tern/broken.py --
        x = 1
        def (:
        """
    )
    built.write("src/tern/old.py", '# coding: latin-1\n"""Café\\x85 \\d."""\n'.encode("latin-1")).build()
    assert [(finding.code, finding.location.file, finding.location.line) for finding in built.findings] == [
        ("UnknownPythonExport", "src/tern/__init__.py", 4),
        ("InvalidPythonSource", "src/tern/broken.py", 2),
    ]
    assert "Café" in built.html("api/tern.old.html")
    assert built.edit("docfx.json", '"tern"', '"tren"').build().codes == ["PythonPackageNotFound"]
    assert built.edit("docfx.json", '"src": "src"', '"src": "/src"').build().codes == ["InvalidConfig"]


def test_a_rebuild_equals_a_clean_build(package, tmp_path):
    built = package(TERN).build()
    built.edit("src/tern/_client.py", "Hangs up", "Ends").build()
    assert list(built.result.rendered) == ["api/tern.Client.yml"]
    built.write("src/tern/more.py", "from tern import Mode\ndef f(mode: Mode): ...").remove("src/tern/client.py")
    assert_equals_a_clean_build(built.build(), tmp_path / "clean")


def test_saving_a_file_updates_the_preview(package):
    built = package(TERN)
    with previewing(built.root) as preview:
        preview.line("Built")
        built.edit("src/tern/_client.py", "Talks to", "Calls")
        preview.shows("/api/tern.Client.html", "Calls a hub")
        built.write("src/tern/new.py", '"""Fresh."""')
        preview.shows("/api/tern.new.html", "Fresh.")


def test_init_in_a_python_project(cli, tmp_path):
    for name in ("pyproject.toml", "src/tern/__init__.py", "tests/__init__.py"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert cli("init", "docs", cwd=tmp_path).returncode == 0
    config = json.loads((tmp_path / "docs/docfx.json").read_text("utf-8"))
    assert config["docbuild"] == {"python": [{"package": "tern", "src": "../src", "dest": "api"}]}
    assert cli("build", "docs", "--warningsAsErrors", cwd=tmp_path).returncode == 0
    assert 'href="api/tern.html"' in (tmp_path / "docs/_site/index.html").read_text("utf-8")
