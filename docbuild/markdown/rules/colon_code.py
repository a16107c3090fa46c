"""`:::code source="path":::`: code from another file."""

from collections.abc import Iterable

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_selection import dedent, extension_of, main_name, select_ranges, select_tag, split_lines
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.directives import BadDirective, directive_pattern, read_attributes
from docbuild.markdown.highlight import code_block
from docbuild.markdown.rule_helpers import add_block_rule, attributes, match_line, push_markup, starts

_CODE = directive_pattern("code")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "colon_code", _rule)


@starts(":::")
def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _CODE)
    if not found:
        return False
    text = text_of(state.env)
    location = text.at_line(line, found.string)
    try:
        given = read_attributes(
            found[1], "code", ("source",), ("language", "id", "range", "highlight", "interactive")
        )
        extension = extension_of(given["source"])
        language = given.get("language") or main_name(extension)
        if not language:
            raise BadDirective(f"the language of a `.{extension}` file is not known", "add `language`")
    except BadDirective as fault:
        text.report(codes.INVALID_CODE.error(location, str(fault), fault.help))
        return False
    if not silent:
        push_markup(state, _render(given, language, location, text))
        state.line = line + 1
    return True


def _render(given: dict[str, str], language: str, location: Location, text: ParseEnv) -> str:
    path, source = text.read(location, given["source"])
    lines: Iterable[str] = split_lines(source or "")
    fault, advice = f"this selects no line of `{path}`", None
    if source is None:
        fault, advice = f"there is no file `{path}`", text.dialect.files.suggest(path)
    elif given.get("id"):
        tagged = select_tag(source, given["id"], extension_of(path))
        lines = tagged.lines or []
        if tagged.lines is None:
            fault, advice = f"`{path}` has no tag or region `{given['id']}`", did_you_mean(given["id"], tagged.tags)
    elif given.get("range"):
        lines = select_ranges(split_lines(source), given["range"])
    code = dedent(text.notes.allowance.take(lines, location)).rstrip()
    if not code:
        text.report(codes.INVALID_CODE.at(location, fault, advice))
        return f"<div{attributes({'class': f'lang-{language}'})}></div>\n"
    extra = {"highlight-lines": given.get("highlight") or None}
    if given.get("interactive"):
        extra |= {"data-interactive": language, "data-interactive-mode": given["interactive"]}
    return code_block(f"{code}\n", language, extra)
