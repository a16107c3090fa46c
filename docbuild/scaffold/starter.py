"""Start a new site, or a template folder."""

import json
from pathlib import Path

from docbuild.project.config.load import CONFIG_NAMES, DEFAULT_OUTPUT
from docbuild.system.walk import files_below
from docbuild.templates.search_path import THEMES

_STARTER, _THEME = THEMES / "starter", THEMES / "default"


def create_site(folder: Path, title: str) -> list[str]:
    """Write the starter's files, and give their paths. No file is replaced. Raises OSError."""
    if existing := next((name for name in CONFIG_NAMES if (folder / name).exists()), None):
        raise FileExistsError(f"{folder / existing} already exists")
    # A folder that has pages needs only the config.
    has_pages = any(page.name.lower() != "readme.md" for page in folder.glob("*.md"))
    created = []
    for name in ["docfx.json"] if has_pages else files_below(_STARTER, folder):
        file = folder / name
        if not file.exists():
            file.parent.mkdir(parents=True, exist_ok=True)
            text = (_STARTER / name).read_text("utf-8")
            file.write_text(text.replace('"$title"', json.dumps(title, ensure_ascii=False)), "utf-8")
            created.append(name)
    if not has_pages and not (ignored := folder / ".gitignore").exists():
        ignored.write_text(f"{DEFAULT_OUTPUT}/\n", "utf-8")
        created.append(ignored.name)
    return created


def theme_files() -> dict[str, list[str]]:
    """What can be copied: the files of each type, and then each file by itself."""
    files = list(files_below(_THEME, Path()))
    names = [Path(file).name.partition(".")[0] for file in files if file.startswith("schemas/")]
    types = {name: [file for file in files if Path(file).name.startswith(f"{name}.")] for name in names}
    return types | {file: [file] for file in files}


def copy_theme_file(name: str, folder: Path) -> bool:
    """False if the folder has that file already. Raises OSError."""
    if (folder / name).exists():
        return False
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes((_THEME / name).read_bytes())
    return True
