"""For `init` in a Python project: find its packages, and add their reference to the new site."""

import json
import re
from pathlib import Path

from docbuild.system.paths import relative_path

_PROJECT_FILES = ("pyproject.toml", "setup.py", "setup.cfg")
_NOT_PACKAGES = re.compile(
    r"_.*|tests?|testing|docs?|examples?|scripts|tools|benchmarks?|build|dist|setup|conftest"
)
_TOC_ITEM = "- name: API reference\n  href: api/toc.yml\n"


def add_python_reference(folder: Path, created: list[str]) -> list[str]:
    """Add the packages of the project in or above `folder` to the new config. Return their names."""
    packages = _find_packages(folder.resolve())
    if not packages:
        return []
    entries = [
        {
            "package": package.stem,
            "src": relative_path(package.parent, folder.resolve()),
            "dest": "api",
        }
        for package in packages
    ]
    listed = ",\n".join(f"      {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
    config = folder / "docfx.json"
    # The text is extended, and not written anew, so that it keeps its layout.
    start = config.read_text("utf-8").rstrip().removesuffix("}").rstrip()
    config.write_text(f'{start},\n  "docbuild": {{\n    "python": [\n{listed}\n    ]\n  }}\n}}\n', "utf-8")
    if "toc.yml" in created:
        with (folder / "toc.yml").open("a", encoding="utf-8") as toc:
            toc.write(_TOC_ITEM)
    return [package.stem for package in packages]


def _find_packages(folder: Path) -> list[Path]:
    projects = (root for root in (folder, folder.parent) if any((root / name).is_file() for name in _PROJECT_FILES))
    root = next(projects, None)
    if root is None:
        return []
    for source in (root / "src", root):
        found = [file.parent for pattern in ("*/__init__.py", "*/__init__.pyi") for file in source.glob(pattern)]
        if source != root and not found:
            # A namespace package has no `__init__.py`, and a small project may be one module.
            found = [*(file.parent.parent for file in source.glob("*/*/__init__.py")), *source.glob("*.py")]
        packages = {path for path in found if path.stem.isidentifier() and not _NOT_PACKAGES.fullmatch(path.stem)}
        if packages:
            return sorted(packages)
    module = root / f"{root.name.replace('-', '_')}.py"
    return [module] if module.is_file() else []
