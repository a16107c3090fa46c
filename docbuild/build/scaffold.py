"""Start a new site."""

import json
from pathlib import Path

from docbuild.project.config import CONFIG_NAMES
from docbuild.render.folders import THEMES, files_below

_STARTER = THEMES / "starter"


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
    return created
