"""Apply a Mustache file from the template folders, with its master page and partials."""

import re
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.text import line_and_column
from docbuild.templates import mustache_engine
from docbuild.templates.docfx_master import DOCFX_MASTER, partial_file, read_master
from docbuild.templates.mustache_engine import Node
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath

_MASTER = re.compile(r"\{\{!\s*master\s*\((.*?)\)\s*\}\}\s*", re.I)
_BODY = re.compile(r"\{\{!\s*body\s*\}\}\s*", re.I)
_INCLUDE = re.compile(r"\{\{!\s*include\s*\((.*?)\)\s*\}\}", re.I)
_TAG = re.compile(r"\{\{(?P<sigil>[#^/!]?)(?P<name>.*?)(?P<end>\}\}|\Z)", re.S)
_LINE_START = re.compile(r"^(?=.|\n)", re.M)


def master_of(template: str) -> str | None:
    """Give the name of the master page that a template's text asks for."""
    directive = _MASTER.search(template)
    return _file_name(directive[1]) if directive else None


def included_files(template: str) -> list[str]:
    """List the names, and the `/patterns/`, of the files that a template's text asks to have copied."""
    return [_file_name(argument) for argument in _INCLUDE.findall(template)]


def _file_name(argument: str) -> str:
    return argument.strip().strip("'\"").removeprefix("./")


class MustacheFiles:
    """Renders the Mustache files of the template folders, and turns their faults into findings."""

    def __init__(self, folders: TemplateSearchPath) -> None:
        self._folders = folders

    def wants_theme_layout(self, file: TemplateFile) -> bool:
        """Tell whether a template names DocFX's own master page, which the built-in layout replaces."""
        if master_of(file.text) != DOCFX_MASTER or not self._folders.has_theme():
            return False
        # A site's own master page is replaced too, if it is lost without files that only DocFX has.
        master = read_master(self._folders)
        return master is None or master.is_incomplete

    def render_page(self, file: TemplateFile, model: Any, report: FindingSink) -> str:
        """Render a page template, inside its master page if it names one."""
        master_name = None if self.wants_theme_layout(file) else master_of(file.text)
        master = self._folders.file(master_name) if master_name else None
        body = _MASTER.sub("", file.text)
        if master:
            text = _BODY.sub(lambda _: body, _MASTER.sub("", master.text))
            return self._render(_parse(text, file, master), model, file, report)
        if master_name:
            message = f"there is no master page `{master_name}`"
            report(codes.TEMPLATE_PART_NOT_FOUND.at(Location(file.source), message))
        return self._render(_parse(body, file), model, file, report)

    def render_master(self, name: str, body: str, model: Any, report: FindingSink) -> str:
        """Render a master page around a body that is finished HTML."""
        master = self._folders.file(name)
        if master is None:
            return body
        text = _BODY.sub("{{{_body}}}", _MASTER.sub("", master.text))
        return self._render(_parse(text, master), model | {"_body": body}, master, report)

    def render(self, file: TemplateFile, model: Any, report: FindingSink) -> str:
        """Render a template by itself, with no master page."""
        return self._render(_parse(file.text, file), model, file, report)

    def _render(self, nodes: list[Node], model: Any, file: TemplateFile, report: FindingSink) -> str:
        def load_partial(name: str, indent: str) -> list[Node]:
            partial = partial_file(self._folders, name)
            if partial is None:
                message = f"there is no partial `{name}.tmpl.partial`, so it is left empty"
                report(codes.TEMPLATE_PART_NOT_FOUND.at(Location(file.source), message))
                return []
            text = _LINE_START.sub(indent, partial.text) if indent else partial.text
            return _parse(text, partial)

        try:
            return mustache_engine.render(nodes, model, load_partial)
        except RecursionError:
            message = "a partial recurses without end"
            advice = "give the innermost item an empty list, or it finds its parent's"
            raise codes.TEMPLATE_ERROR.exception(Location(file.source), message, advice) from None


def _parse(text: str, *origins: TemplateFile) -> list[Node]:
    """Parse text that was put together from the files `origins`, and locate a syntax fault in one of them."""
    try:
        return mustache_engine.parse(text)
    except mustache_engine.MustacheSyntaxError as error:
        for file in origins:
            if fault := _find_syntax_fault(file):
                raise fault from None
        raise codes.TEMPLATE_ERROR.exception(Location(origins[0].source), " ".join(str(error).split())) from None


def _find_syntax_fault(file: TemplateFile) -> FindingError | None:
    """Find the faulty tag of a file. The tokenizer cannot tell where it is, since it miscounts lines."""

    def fault(tag: re.Match[str], message: str) -> FindingError:
        line, column = line_and_column(file.text, tag.start())
        length = len(tag[0].partition("\n")[0])
        return codes.TEMPLATE_ERROR.exception(Location(file.source, line, column, length), message)

    open_sections: list[re.Match[str]] = []
    for tag in _TAG.finditer(file.text):
        name = tag["name"].strip()
        if not tag["end"]:
            return fault(tag, "this tag is never closed")
        if not tag["sigil"] and not tag["name"]:
            return fault(tag, "this tag is empty")
        if tag["sigil"] in ("#", "^"):
            open_sections.append(tag)
        elif tag["sigil"] == "/":
            open_names = [section["name"].strip() for section in open_sections]
            if name not in open_names:
                return fault(tag, f"no section `{name}` is open here")
            if name != open_names[-1]:
                break
            open_sections.pop()
    if open_sections:
        innermost = open_sections[-1]
        return fault(innermost, f"the section `{innermost['name'].strip()}` is never closed")
    return None
