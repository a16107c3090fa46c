"""Apply a Mustache file from the template folders, with its master page and partials."""

import re
from collections.abc import Iterator
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.text import line_and_column
from docbuild.templates import mustache_engine
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath

DOCFX_MASTER = "layout/_master.tmpl"

_MASTER = re.compile(r"\{\{!\s*master\s*\((.*?)\)\s*\}\}\s*", re.I)
_BODY = re.compile(r"\{\{!\s*body\s*\}\}\s*", re.I)
_INCLUDE = re.compile(r"\{\{!\s*include\s*\((.*?)\)\s*\}\}", re.I)
_TAG = re.compile(r"\{\{([#^/!]?)(.*?)(\}\}|\Z)", re.S)


def _file_name(written: str) -> str:
    return written.strip().strip("'\"").removeprefix("./")


def master_of(template: str) -> str | None:
    found = _MASTER.search(template)
    return _file_name(found[1]) if found else None


def included_files(template: str) -> Iterator[str]:
    """The names, and the `/patterns/`, of the files that a template asks to have copied."""
    return map(_file_name, _INCLUDE.findall(template))


class MustacheFiles:
    def __init__(self, folders: TemplateSearchPath) -> None:
        self._folders = folders

    def wants_theme_layout(self, file: TemplateFile) -> bool:
        """Whether it names the master page of DocFX's own theme, whose place the built-in layout takes."""
        return (
            master_of(file.text) == DOCFX_MASTER
            and self._folders.has_theme()
            and not self._folders.file(DOCFX_MASTER)
        )

    def render_page(self, file: TemplateFile, model: Any, report: FindingSink) -> str:
        name = master_of(file.text)
        master = self._folders.file(name) if name else None
        body = _MASTER.sub("", file.text)
        if name and not master and not self.wants_theme_layout(file):
            report(codes.TEMPLATE_PART_NOT_FOUND.at(Location(file.source), f"there is no master page `{name}`"))
        text = _BODY.sub(lambda _: body, _MASTER.sub("", master.text)) if master else body
        return self._render(_parse(text, file, *filter(None, [master])), model, file, report)

    def render(self, file: TemplateFile, model: Any, report: FindingSink) -> str:
        return self._render(_parse(file.text, file), model, file, report)

    def _render(
        self, nodes: list[mustache_engine.Node], model: Any, file: TemplateFile, report: FindingSink
    ) -> str:
        def partial(name: str, indent: str) -> list[mustache_engine.Node]:
            found = self._folders.file(f"{name}.tmpl.partial")
            if found is None:
                message = f"there is no partial `{name}.tmpl.partial`, so it is left empty"
                report(codes.TEMPLATE_PART_NOT_FOUND.at(Location(file.source), message))
                return []
            return _parse(re.sub(r"(?m)^(?=.|\n)", indent, found.text) if indent else found.text, found)

        try:
            return mustache_engine.render(nodes, model, partial)
        except RecursionError:
            advice = "give the innermost item an empty list, or it finds its parent's"
            raise codes.TEMPLATE_ERROR.exception(
                Location(file.source), "a partial recurses without end", advice
            ) from None


def _parse(text: str, *origins: TemplateFile) -> list[mustache_engine.Node]:
    try:
        return mustache_engine.parse(text)
    except mustache_engine.MustacheSyntaxError as error:
        unplaced = codes.TEMPLATE_ERROR.exception(Location(origins[0].source), " ".join(str(error).split()))
        raise next(filter(None, map(_syntax_fault, origins)), unplaced) from None


def _syntax_fault(file: TemplateFile) -> FindingError | None:
    """The tokenizer miscounts lines, so the faulty tag is looked for again."""

    def fault(tag: re.Match[str], message: str) -> FindingError:
        place = Location(file.source, *line_and_column(file.text, tag.start()), len(tag[0].partition("\n")[0]))
        return codes.TEMPLATE_ERROR.exception(place, message)

    opened: list[re.Match[str]] = []
    for tag in _TAG.finditer(file.text):
        name = tag[2].strip()
        if not tag[3] or not (tag[1] or tag[2]):
            return fault(tag, "this tag is empty" if tag[3] else "this tag is never closed")
        if tag[1] in ("#", "^"):
            opened.append(tag)
        elif tag[1] == "/":
            if not any(each[2].strip() == name for each in opened):
                return fault(tag, f"no section `{name}` is open here")
            if opened[-1][2].strip() != name:
                break
            opened.pop()
    return fault(opened[-1], f"the section `{opened[-1][2].strip()}` is never closed") if opened else None
