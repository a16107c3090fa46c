"""`:::code source="path":::`: code from another file."""

from collections.abc import Iterable

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_options import OPTIONS, code_block_with_options
from docbuild.markdown.code_selection import dedent, extension_of, main_name, select_ranges, select_tag, split_lines
from docbuild.markdown.directives import BadDirective, directive_pattern, read_attributes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.html import attributes
from docbuild.markdown.rule_helpers import add_block_rule, match_line, push_markup, starts

_CODE = directive_pattern("code")


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "colon_code", _rule)


@starts(":::")
def _rule(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    found = match_line(state, line, _CODE)
    if not found:
        return False
    env = env_of(state)
    location = env.locator.on_line(line, found.string)
    try:
        given = read_attributes(
            found[1], "code", ("source",), ("language", "id", "range", "highlight", "interactive", *OPTIONS)
        )
        extension = extension_of(given["source"])
        language = given.get("language") or main_name(extension)
        if not language:
            raise BadDirective(f"the language of a `.{extension}` file is not known", "add `language`")
    except BadDirective as fault:
        env.report(codes.INVALID_CODE.error(location, str(fault), fault.help))
        return False
    if not silent:
        push_markup(state, _render(given, language, location, env))
        state.line = line + 1
    return True


def _render(given: dict[str, str], language: str, location: Location, env: ParseEnv) -> str:
    try:
        code = _select(given, location, env)
    except BadDirective as fault:
        env.report(codes.INVALID_CODE.at(location, str(fault), fault.help))
        return f"<div{attributes({'class': f'lang-{language}'})}></div>\n"
    extra = {"highlight-lines": given.get("highlight") or None}
    if given.get("interactive"):
        extra |= {"data-interactive": language, "data-interactive-mode": given["interactive"]}
    return code_block_with_options(f"{code}\n", language, extra, given, location, env)


def _select(given: dict[str, str], location: Location, env: ParseEnv) -> str:
    """Give the code that the directive selects. Raises BadDirective if there is none."""
    path, source = env.files.read(location, given["source"])
    if source is None:
        raise BadDirective(f"there is no file `{path}`", env.files.suggest(path))
    lines: Iterable[str] = split_lines(source)
    if tag := given.get("id"):
        tagged = select_tag(source, tag, extension_of(path))
        if tagged.lines is None:
            raise BadDirective(f"`{path}` has no tag or region `{tag}`", did_you_mean(tag, tagged.tags))
        lines = tagged.lines
    elif given.get("range"):
        lines = select_ranges(split_lines(source), given["range"])
    code = dedent(env.page.budget.consume_lines(lines, location)).rstrip()
    if not code:
        raise BadDirective(f"this selects no line of `{path}`")
    return code
