"""Build the reference of Python packages with docbuild and with mkdocstrings, and compare the times and the names.

    python benchmarks/python_reference.py --mkdocs PATH/TO/mkdocs SRC PACKAGE...

`mkdocs` needs mkdocs-material and mkdocstrings-python beside it. Both builds are cold, with search, and get a page
for each public module. The names are those in each site's `objects.inv`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
import zlib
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


def seconds(command, folder):
    """Return the wall time and the CPU time of a command."""
    before = os.times()
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    after = os.times()
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return time.perf_counter() - start, cpu


def python_names(folder):
    """Return each Python name in a site's inventory, with the anchor that it leads to."""
    lines = zlib.decompress((folder / "site/objects.inv").read_bytes().split(b"\n", 4)[-1]).decode().splitlines()
    rows = [line.split() for line in lines]
    return {row[0]: row[3].partition("#")[2].replace("$", row[0]) for row in rows if row[1].startswith("py:")}


def missing_names(ours, theirs):
    """List the objects that mkdocstrings shows and docbuild does not. A constructor is part of its class here."""
    shown = set(python_names(theirs).values()) - python_names(ours).keys()
    return sorted(name for name in shown if not name.endswith((".__init__", ".__slots__", ".__all__")))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mkdocs", default="mkdocs")
    parser.add_argument("src", type=lambda name: Path(name).resolve())
    parser.add_argument("packages", nargs="+")
    arguments = parser.parse_args()
    for package in arguments.packages:
        with tempfile.TemporaryDirectory() as name:
            ours = Path(name, "docbuild")
            theirs = Path(name, "mkdocs")
            set_up_docbuild(ours, arguments.src, package)
            set_up_mkdocs(theirs, arguments.src, package)
            wall, cpu = seconds([sys.executable, "-m", "docbuild", "build"], ours)
            their_wall, their_cpu = seconds([arguments.mkdocs, "build"], theirs)
            print(f"{package}: {wall:.2f} s against {their_wall:.2f} s, {their_wall / wall:.1f} times as fast")
            print(f"  CPU: {cpu:.2f} s against {their_cpu:.2f} s")
            print("  only in mkdocstrings:", *missing_names(ours, theirs))


if __name__ == "__main__":
    main()
