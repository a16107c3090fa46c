"""Cache compiled Jinja templates, since compiling them takes longer than the rest of a small rebuild.

They are code, so they lie in the user's own cache folder: the project's could come with a stranger's pull request.
"""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from docbuild.system.serialization import digest

_MAX_IN_MEMORY = 200
_MAX_ON_DISK = 1000
_in_memory: dict[str, bytes] = {}


class CompiledTemplates(jinja2.BytecodeCache):
    """Jinja's bytecode cache, in memory and on disk, keyed by everything that goes into compiling a template."""

    def __init__(self, filters_version: str) -> None:
        self._filters_version = filters_version

    def get_bucket(self, environment: jinja2.Environment, name: str, filename: str | None, source: str) -> Bucket:
        filter_names = sorted(environment.filters)
        key = digest([_compiler_version(), self._filters_version, filter_names, name, filename, source])
        bucket = Bucket(environment, key, key)
        self.load_bytecode(bucket)
        return bucket

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key not in _in_memory:
            with suppress(OSError):
                checksum, _, data = (_cache_folder() / bucket.key).read_bytes().partition(b"\n")
                if checksum == digest(data).encode():
                    _keep_in_memory(bucket.key, data)
        if bucket.key in _in_memory:
            bucket.bytecode_from_string(_in_memory[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        data = bucket.bytecode_to_string()
        _keep_in_memory(bucket.key, data)
        with suppress(OSError):
            folder = _cache_folder()
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            names = os.listdir(folder)
            if len(names) > _MAX_ON_DISK:
                for name in names:
                    (folder / name).unlink()
            (folder / bucket.key).write_bytes(digest(data).encode() + b"\n" + data)


def _keep_in_memory(key: str, data: bytes) -> None:
    if len(_in_memory) >= _MAX_IN_MEMORY:
        oldest = next(iter(_in_memory))
        del _in_memory[oldest]
    _in_memory[key] = data


def _cache_folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("docbuild") / "templates"


@cache
def _compiler_version() -> list[object]:
    """Identify all code that shapes a compiled template: Jinja, Python, our settings and our filters."""
    files = (Path(__file__).with_name(name) for name in ("jinja_engine.py", "jinja_filters.py"))
    return [jinja2.__version__, sys.version, *(digest(file.read_bytes()) for file in files)]
