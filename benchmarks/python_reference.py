"""Build the reference of Python packages with docbuild and with mkdocstrings, and compare the times and the names.

    python benchmarks/python_reference.py --mkdocs PATH/TO/mkdocs [--runs N] [--first-build] SRC PACKAGE...

`mkdocs` needs mkdocs-material and mkdocstrings-python beside it, and Black if it is to lay out signatures as
docbuild does. Both builds are cold, with search, and get a page for each public module. The tools take turns, and
each time is a median. The names are those in each site's `objects.inv`.

docbuild compiles its theme once on a machine, into the user's cache folder. With `--first-build`, every run does.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zlib
from functools import partial
from pathlib import Path

MKDOCSTRINGS_OPTIONS = {
    "docstring_style": "auto",
    "show_root_heading": True,
    "show_if_no_docstring": True,
    "show_signature_annotations": True,
    "separate_signature": True,
    "signature_crossrefs": True,
    "inherited_members": True,
    "allow_inspection": False,
}


def public_modules(src, package):
    for file in sorted((src / package).rglob("*.py")):
        steps = [step for step in file.relative_to(src).with_suffix("").parts if step != "__init__"]
        if not any(step.startswith("_") or step == "tests" for step in steps):
            yield ".".join(steps)


def set_up_mkdocs(folder, src, package):
    (folder / "docs").mkdir(parents=True)
    for module in public_modules(src, package):
        (folder / f"docs/{module}.md").write_text(f"::: {module}\n")
    # `attrs` is only a front for `attr`, which mkdocstrings has to be told of.
    preloaded = ["attr"] if package == "attrs" else []
    handler = {"paths": [str(src)], "options": MKDOCSTRINGS_OPTIONS | {"preload_modules": preloaded}}
    plugins = ["search", {"mkdocstrings": {"handlers": {"python": handler}}}]
    (folder / "mkdocs.yml").write_text(json.dumps({"site_name": package, "theme": "material", "plugins": plugins}))


def set_up_docbuild(folder, src, package):
    folder.mkdir()
    (folder / "index.md").write_text(f"# {package}\n")
    python = [{"package": package, "src": os.path.relpath(src, folder)}]
    config = {"build": {"content": "*.md", "output": "site"}, "docbuild": {"python": python}}
    (folder / "docfx.json").write_text(json.dumps(config))


def seconds(command, folder, environment):
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def python_names(folder):
    """Return each Python name in a site's inventory, with the anchor that it leads to."""
    lines = zlib.decompress((folder / "site/objects.inv").read_bytes().split(b"\n", 4)[-1]).decode().splitlines()
    rows = [line.split() for line in lines]
    return {row[0]: row[3].partition("#")[2].replace("$", row[0]) for row in rows if row[1].startswith("py:")}


def missing_names(ours, theirs):
    """List the objects that mkdocstrings shows and docbuild does not. A constructor is part of its class here."""
    shown = set(python_names(theirs).values()) - python_names(ours).keys()
    return sorted(name for name in shown if not name.endswith((".__init__", ".__slots__", ".__all__")))


def build_with_both(mkdocs, src, package, is_first_build):
    """Return the time of docbuild, that of MkDocs, and the names that only MkDocs shows."""
    with tempfile.TemporaryDirectory() as name:
        ours = Path(name, "docbuild")
        theirs = Path(name, "mkdocs")
        set_up_docbuild(ours, src, package)
        set_up_mkdocs(theirs, src, package)
        environment = os.environ | ({"XDG_CACHE_HOME": str(Path(name, "cache"))} if is_first_build else {})
        our_time = seconds([sys.executable, "-m", "docbuild", "build"], ours, environment)
        their_time = seconds([mkdocs, "build"], theirs, environment)
        return our_time, their_time, missing_names(ours, theirs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mkdocs", default="mkdocs")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--first-build", action="store_true")
    parser.add_argument("src", type=lambda name: Path(name).resolve())
    parser.add_argument("packages", nargs="+")
    arguments = parser.parse_args()
    for package in arguments.packages:
        build = partial(build_with_both, arguments.mkdocs, arguments.src, package, arguments.first_build)
        runs = [build() for _ in range(arguments.runs)]
        our_times, their_times, missing = zip(*runs, strict=True)
        ours, theirs = statistics.median(our_times), statistics.median(their_times)
        print(f"{package}: {ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f} times as fast")
        print("  only in mkdocstrings:", *missing[0])


if __name__ == "__main__":
    main()
