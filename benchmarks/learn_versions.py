"""Build a Microsoft Learn docset with many versions, cold and after each kind of edit.

    python benchmarks/learn_versions.py [DOCSET]

DOCSET is the `docs` folder of a clone of OfficeDev/office-js-docs-reference. It is built in place, and the edited
file is put back. With none, a smaller docset of the same shape is made up.
"""

import json
import re
import resource
import shutil
import sys
import tempfile
from pathlib import Path

from timing import build_seconds

VERSIONS = 12
TYPES = 250
MEMBERS = 12
EDITS = {
    "the text of a page": lambda text: re.sub(r"(?m)^( +summary: )(?=\w)", r"\1Edited. ", text, count=1),
    "a summary that other pages show": lambda text: re.sub(r"(?m)^(summary: )(?=\w)", r"\1Edited. ", text),
    "a new member": lambda text: text.replace(
        "\nmethods:\n", "\nmethods:\n  - {name: added, uid: 'a!added:member'}\n"
    ),
}


def type_file(number, version):
    """Each version adds a member to one type in five, so most files repeat."""
    members = MEMBERS + (version + number) // 5
    text = f"### YamlMime:TSType\nname: Type{number}\nuid: kit!Type{number}:class\nsummary: A type.\nmethods:\n"
    for member in range(members):
        other = (number + member) % TYPES
        text += f"""  - name: method{member}()
    uid: kit!Type{number}#method{member}:member
    summary: Gives a `Type{other}`. See [the guide](/kit/type{other}#kit-type{other}-method0-member).
    syntax:
      content: 'method{member}(): Type{other};'
      return:
        type: <xref uid="kit!Type{other}:class" />
"""
    return text


def make_docset(folder):
    names = [f"kit-1.{version}" for version in range(VERSIONS)]
    for version, name in enumerate(names):
        (folder / name).mkdir()
        (folder / name / "toc.yml").write_text(
            "".join(f"- uid: kit!Type{number}:class\n" for number in range(TYPES))
        )
        for number in range(TYPES):
            (folder / name / f"type{number}.yml").write_text(type_file(number, version))
    build = {
        "content": [{"files": "*.yml", "src": name, "group": name} for name in names],
        "groups": {name: {"moniker_range": name} for name in names},
    }
    (folder / "docfx.json").write_text(json.dumps({"build": build, "docbuild": {"learn": {"prefix": "/kit/"}}}))


def measure(docset, page, output):
    shutil.rmtree(docset / ".docbuild", ignore_errors=True)
    flags = ("--learn", "-o", output)
    print(f"cold: {build_seconds(docset, *flags):.1f} s")
    original = page.read_bytes()
    try:
        for name, edit in EDITS.items():
            page.write_text(edit(page.read_text("utf-8")), "utf-8")
            print(f"after editing {name}: {build_seconds(docset, *flags):.1f} s")
    finally:
        page.write_bytes(original)
    print(f"largest process: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024} MB")


with tempfile.TemporaryDirectory() as scratch:
    if len(sys.argv) > 1:
        root = Path(sys.argv[1]).resolve()
        edited = root / "docs-ref-autogen/excel_1_19/excel/excel.chartaxis.yml"
    else:
        root = Path(scratch, "docs")
        root.mkdir()
        make_docset(root)
        edited = root / "kit-1.5/type7.yml"
    measure(root, edited, str(Path(scratch, "site")))
