"""The options of a code block: its title, line numbers and marked lines, as Material and Starlight write them."""

import re
from collections.abc import Mapping
from typing import Any

from markdown_it.common.utils import unescapeAll

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.env import ParseEnv
from docbuild.markdown.highlight import code_block
from docbuild.system.lazy_regex import lazy_pattern

# Each option that names lines, and the attribute that tells the theme.
_LINE_OPTIONS = {
    "hl_lines": "highlight-lines",
    "mark": "highlight-lines",
    "ins": "data-added-lines",
    "del": "data-removed-lines",
}
OPTIONS = ("title", "linenums", "showlinenumbers", "startlinenumber", "variables", *_LINE_OPTIONS)

_LINES = r"[\d\s,-]++"
_OPTION = lazy_pattern(
    rf"""(?P<name>[\w-]++)(?:=(?:"([^"]*)"|'([^']*)'|\{{([^{{}}]*)\}}|([^\s}}]*)))?"""
    rf"""|\{{(?P<lines>{_LINES})\}}|\{{\s*+\.(?P<language>[^\s{{}}]++)|"[^"]*"|'[^']*'|[^\s{{}}]++"""
)
_LANGUAGE = lazy_pattern(rf"(?!\{{\s*+\.|\{{{_LINES}\}}|title=)(\S+?)(?=\{{{_LINES}\}}|\s|$)")
_RANGE = lazy_pattern(r"\d{1,9}(?:-\d{0,9})?")


def read_fence_info(info: str) -> tuple[str, dict[str, str]]:
    """Split what follows a fence into the language and the options, by their names in lower case."""
    if info.isalnum():
        return info, {}
    info = unescapeAll(info).strip()
    first_word = _LANGUAGE.match(info)
    language = first_word[0] if first_word else ""
    options: dict[str, str] = {}
    for found in _OPTION.finditer(info, len(language)):
        if found["language"]:
            language = language or found["language"]
            continue
        if found["lines"]:
            name, value = "mark", found["lines"]
        elif found["name"]:
            name = found["name"].lower()
            value = next((text for text in found.group(2, 3, 4, 5) if text is not None), "true")
        else:
            continue
        options[name] = f"{options[name]},{value}" if name in options and name in _LINE_OPTIONS else value
    return language, options


def report_misspelt_options(options: Mapping[str, str], location: Location, env: ParseEnv) -> None:
    """Report the near misses. Other tools have options of their own, so any other name is left alone."""
    for name in options:
        if len(name) > 4 and (advice := did_you_mean(name, OPTIONS)):
            env.report(codes.INVALID_CODE_OPTION.at(location, f"a code block has no option `{name}`", advice))


def code_block_with_options(
    code: str,
    language: str,
    attributes: Mapping[str, Any],
    options: Mapping[str, str],
    location: Location,
    env: ParseEnv,
    lexer_hint: str = "",
) -> str:
    """Write a code block. The options become attributes of its `<code>`, from which the theme draws them."""
    values = dict(attributes)
    if title := options.get("title"):
        values["data-title"] = env.fill(title, location)
    if first_line := _first_line_number(options, location, env):
        values["data-first-line"] = first_line
    for name, attribute in _LINE_OPTIONS.items():
        if name not in options:
            continue
        if re.fullmatch(_LINES, options[name]):
            values[attribute] = ",".join(filter(None, [values.get(attribute), *_RANGE.findall(options[name])]))
        else:
            env.report(codes.INVALID_CODE_OPTION.at(location, f"`{name}` must name lines, such as `2,4-6`"))
    if options.get("variables", "false").lower() != "false":
        code = env.fill(code, location)
    return code_block(code, language, values, lexer_hint=lexer_hint)


def _first_line_number(options: Mapping[str, str], location: Location, env: ParseEnv) -> str | None:
    """Give the number of the first line, or None if the lines have no numbers."""
    switch = (options.get("linenums") or options.get("showlinenumbers") or "").lower()
    # Material takes a step and an interval after the first number.
    words = (options.get("startlinenumber") or switch).split()
    if switch == "false" or not words:
        return None
    if words[0] == "true":
        return "1"
    if re.fullmatch("[0-9]{1,9}", words[0]):
        return words[0]
    env.report(codes.INVALID_CODE_OPTION.at(location, f"`{words[0]}` is not the number of a first line"))
    return None
