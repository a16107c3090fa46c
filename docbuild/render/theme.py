"""What the built-in layout knows of a page, as `_page`."""

from dataclasses import dataclass
from typing import Any

from docbuild.links.address import encode_path, is_absolute, runs_a_script
from docbuild.markdown.context import Heading
from docbuild.render.folders import TemplateFolders
from docbuild.render.navigation import Navigation

_SITE_STYLES = ("styles/main.css", "public/main.css")


@dataclass
class ThemePage:
    title: str
    # The page's metadata, wherever its schema keeps it.
    meta: dict[str, Any]
    # The way back to the site's root: `../`, or a base path.
    root: str
    home: str
    navigation: Navigation
    headings: list[Heading]
    edit_url: str | None
    folders: TemplateFolders

    @property
    def outline(self) -> list[Heading]:
        return [heading for heading in self.headings if heading.level in (2, 3) and heading.text]

    @property
    def site_styles(self) -> list[str]:
        return [self.url(name) for name in _SITE_STYLES if self.folders.has_file(name)]

    def url(self, path: object) -> str:
        """The address of an output path, or an absolute address unchanged."""
        text = str(path).removeprefix("~/")
        if is_absolute(text):
            return "" if runs_a_script(text) else text
        return self.root + encode_path(text)

    def image(self, key: str, default: str) -> str | None:
        """The image that the metadata `key` names, or else `default` if a template folder has it."""
        path = self.meta.get(key) or (default if self.folders.has_file(default) else None)
        return self.url(path) if path else None
