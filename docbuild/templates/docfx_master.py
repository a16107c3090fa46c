"""Tell how a site's `layout/_master.tmpl` stands to DocFX's own theme, whose files docbuild does not have."""

from functools import lru_cache
from typing import NamedTuple

from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath

DOCFX_MASTER = "layout/_master.tmpl"
# The theme's folder of files that take the place of DocFX's own, for templates that count on those.
STAND_INS = "docfx/"

# DocFX's own style sheets and scripts, which draw the navigation of its pages.
DOCFX_RUNTIME = lazy_pattern(r"\b(?:styles|public)/docfx[\w.]*\.(?:css|js)\b")
_PARTIAL = lazy_pattern(r"\{\{>\s*([^}\s]+)\s*\}\}")
_COMMENT = lazy_pattern(r"(?s)<!--.*?-->|\{\{!.*?\}\}")
# A page has no styles, scripts or navigation without these.
_ESSENTIAL_PARTIALS = {"partials/head", "partials/scripts", "partials/navbar"}


class Master(NamedTuple):
    """A master page with the partials that it names, directly or not."""

    # The files that exist, by name.
    files: dict[str, TemplateFile]
    partials: set[str]
    # The files of DocFX's runtime that it links.
    runtime: set[str]
    # Whether it needs a partial or a runtime file that only DocFX has.
    is_incomplete: bool

    @property
    def is_exported(self) -> bool:
        """Whether it is part of a whole copy of one of DocFX's themes, and so can be every page's layout."""
        return not self.is_incomplete and any(name.endswith(".js") for name in self.runtime)


def read_master(folders: TemplateSearchPath, name: str = DOCFX_MASTER) -> Master | None:
    """Read a master page and its partials, or give None if there is no such file."""
    master = folders.file(name)
    if master is None:
        return None
    files = {name: master}
    partials: set[str] = set()
    runtime: set[str] = set()
    is_incomplete = False
    to_read = [master]
    while to_read:
        named_partials, linked_runtime = _references(to_read.pop().text)
        runtime.update(linked_runtime)
        for partial in named_partials:
            if partial in partials:
                continue
            partials.add(partial)
            if not folders.has_file(f"{partial}.tmpl.partial") and partial in _ESSENTIAL_PARTIALS:
                is_incomplete = True
            if file := partial_file(folders, partial):
                files[f"{partial}.tmpl.partial"] = file
                to_read.append(file)
    is_incomplete = is_incomplete or not all(folders.has_file(path) for path in sorted(runtime))
    return Master(files, partials, runtime, is_incomplete)


def partial_file(folders: TemplateSearchPath, name: str) -> TemplateFile | None:
    """Find a partial of the site's, or else what stands in for DocFX's own of that name."""
    file = folders.file(f"{name}.tmpl.partial")
    if file is None and folders.has_theme():
        return folders.file(f"{STAND_INS}{name}.tmpl.partial")
    return file


@lru_cache(maxsize=128)
def _references(template: str) -> tuple[list[str], list[str]]:
    """List the partials and the files of DocFX's runtime that a template names."""
    text = _COMMENT.sub("", template)
    return _PARTIAL.findall(text), DOCFX_RUNTIME.findall(text)
