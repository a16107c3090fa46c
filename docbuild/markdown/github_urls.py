"""Read the URLs that work on GitHub as the paths of files."""

import posixpath

from docbuild.links.urls import split_suffix
from docbuild.markdown.named_files import NamedFiles

_FRONT_PAGES = ("index.md", "README.md", "readme.md", "Readme.md")


def file_behind(url: str, files: NamedFiles) -> str:
    """Give the URL of the file that `/a.md`, `folder/` or `Page` stands for. Any other URL stays as it is."""
    path, suffix = split_suffix(url)
    if not path or ":" in path or path.startswith("//"):
        return url
    candidates = []
    if path.startswith("/"):
        path = f"~{path}"
        candidates.append(path)
    if not posixpath.splitext(path)[1]:
        candidates.append(f"{path}.md")
        candidates += [posixpath.join(path, name) for name in _FRONT_PAGES]
    return next((candidate + suffix for candidate in candidates if files.exists(candidate)), url)
