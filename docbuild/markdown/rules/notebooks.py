"""`[!notebook-LANG[](file.ipynb?name=cell)]`: the source of a notebook's cell."""

from functools import lru_cache
from typing import Any

from markdown_it import MarkdownIt

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.json_reader import parse_json
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import list_at, value_at
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.snippet_line import Snippet, add_snippet_rule


def install(md: MarkdownIt) -> None:
    add_snippet_rule(md, "notebook", _render)


def _render(snippet: Snippet, source: str, env: ParseEnv) -> str:
    try:
        code = _cell_source(snippet, source, env.report)
    except FindingError as failure:
        env.report(failure.finding)
        code = ""
    env.page.budget.consume(len(code), snippet.location)
    return snippet.code_block(code, env)


@lru_cache(maxsize=2)
def _parse(notebook: str, path: str) -> tuple[ParsedFile, dict[str, Any]]:
    """Parse a notebook, and give its cells by name."""
    parsed = parse_json(notebook, path, codes.TAG_NOT_FOUND)
    return parsed, {str(value_at(cell, ["metadata", "name"])): cell for cell in list_at(parsed.value, "cells")}


def _cell_source(snippet: Snippet, notebook: str, report: FindingSink) -> str:
    parsed, named = _parse(notebook, snippet.path)
    parsed.report_repeats(report)
    name = snippet.query.get("name") or snippet.part
    if name not in named:
        message = f"`{snippet.path}` has no cell named `{name}`"
        raise codes.TAG_NOT_FOUND.exception(snippet.location, message, did_you_mean(name, named))
    source = value_at(named[name], ["source"]) or ""
    return "".join(map(str, source)) if isinstance(source, list) else str(source)
