"""Start a new site, or a template folder."""

import json
from pathlib import Path

from docbuild.project.config.load import CONFIG_NAMES, DEFAULT_OUTPUT
from docbuild.system.walk import files_below
from docbuild.templates.search_path import THEMES

_STARTER = THEMES / "starter"
_THEME = THEMES / "default"


def create_site(folder: Path, title: str) -> list[str]:
    """Write the starter's files, and return their paths. No file is replaced. Raises OSError."""
    for name in CONFIG_NAMES:
        if (folder / name).exists():
            raise FileExistsError(f"{folder / name} already exists")
    # A folder that has pages needs only the config.
    has_pages = any(page.name.lower() != "readme.md" for page in folder.glob("*.md"))
    names = ["docfx.json"] if has_pages else list(files_below(_STARTER, folder))
    created = []
    for name in names:
        file = folder / name
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            text = (_STARTER / name).read_text("utf-8")
            file.write_text(text.replace('"$title"', json.dumps(title, ensure_ascii=False)), "utf-8")
            created.append(name)
    gitignore = folder / ".gitignore"
    if not has_pages and not gitignore.exists():
        gitignore.write_text(f"{DEFAULT_OUTPUT}/\n", "utf-8")
        created.append(gitignore.name)
    return created


def theme_files() -> dict[str, list[str]]:
    """Map each name that `docbuild theme` takes to its files: the page types, and then each single file."""
    files = list(files_below(_THEME, Path()))
    names = [Path(file).name.partition(".")[0] for file in files if file.startswith("schemas/")]
    types = {name: [file for file in files if Path(file).name.startswith(f"{name}.")] for name in names}
    return types | {file: [file] for file in files}


def copy_theme_file(name: str, folder: Path) -> bool:
    """Copy a file of the theme into a folder. Return False if it is there already. Raises OSError."""
    if (folder / name).exists():
        return False
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes((_THEME / name).read_bytes())
    return True
