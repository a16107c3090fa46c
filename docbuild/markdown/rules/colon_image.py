"""`:::image source="…" alt-text="…":::`, which is inline unless its type is `complex`."""

import re
from collections.abc import Iterable
from html import escape

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.markdown.directives import BadDirective, directive_pattern, read_attributes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.html import attributes
from docbuild.markdown.rule_helpers import (
    add_block_rule,
    container_lines,
    match_inline,
    match_line,
    push_markup,
    starts,
)
from docbuild.markdown.rules.links import url_attribute
from docbuild.system.lazy_regex import lazy_pattern

_IMAGE = directive_pattern("image")
_END = lazy_pattern(r":::\s*image-end\s*:::", re.I)
_OPTIONAL = ("alt-text", "type", "border", "lightbox", "link", "loc-scope")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "colon_image", _inline)
    add_block_rule(md, "colon_image", _complex)


def _read(found: re.Match[str]) -> dict[str, str]:
    given = read_attributes(found[1], "image", ("source",), _OPTIONAL)
    given["type"] = given.get("type", "content").lower()
    if given["type"] not in ("content", "icon", "complex"):
        raise BadDirective(f"`{given['type']}` is not a type of image", "use content, icon or complex")
    if given["type"] != "icon" and not given.get("alt-text"):
        raise BadDirective("`:::image` needs `alt-text`", 'describe the image, or mark it `type="icon"`')
    return given


@starts(":::")
def _inline(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, ":", _IMAGE)
    if not found:
        return False
    env = env_of(state)
    location = env.locator.in_run(state.pos, len(found[0]))
    try:
        given = _read(found)
    except BadDirective as fault:
        env.report(codes.INVALID_IMAGE.at(location, str(fault), fault.help))
        return False
    if not silent:
        image = _image(given, env, location)
        push_markup(state, f'<span class="mx-imgBorder">\n{image}</span>\n' if _has_border(given) else image)
    state.pos = found.end()
    return True


@starts(":::")
def _complex(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    found = match_line(state, start, _IMAGE)
    if not found:
        return False
    try:
        given = _read(found)
    except BadDirective:
        # The inline rule reports it.
        return False
    if given["type"] != "complex":
        return False
    if silent:
        return True
    env = env_of(state)
    location = env.locator.on_line(start, found.string)
    description = _description(container_lines(state, start + 1, end))
    if description is None:
        env.report(codes.INVALID_IMAGE.at(location, "this complex image has no `:::image-end:::`"))
        state.line = start + 1
    else:
        state.line = start + len(description) + 2
    name = f"{start + env.locator.lines_above}-{state.sCount[start]}"
    words = escape("\n".join(description or ()).strip())
    border = attributes({"class": "mx-imgBorder" if _has_border(given) else None})
    hidden = f'<div id="{name}" class="visually-hidden"><p>{words}</p></div>\n'
    push_markup(state, f"<p{border}>{_image(given, env, location, name)}</p>\n{hidden}")
    return True


def _description(following: Iterable[str]) -> list[str] | None:
    """Give the lines up to `:::image-end:::`. None if that does not come before the next image."""
    lines: list[str] = []
    for line in map(str.strip, following):
        if _IMAGE.match(line):
            break
        if _END.fullmatch(line):
            return lines
        lines.append(line)
    return None


def _has_border(given: dict[str, str]) -> bool:
    if "border" in given:
        return given["border"].lower() != "false"
    return given["type"] != "icon"


def _image(given: dict[str, str], env: ParseEnv, location: Location, described_by: str | None = None) -> str:
    meaning = (
        {"role": "presentation"} if given["type"] == "icon" else {"alt": env.fill(given["alt-text"], location)}
    )
    source = url_attribute(given["source"], env, location)
    image = f"<img{attributes({**meaning, 'aria-describedby': described_by}, src=source)}>\n"
    if given.get("link"):
        return f'<a href="{url_attribute(given["link"], env, location)}">\n{image}</a>\n'
    if given.get("lightbox"):
        target = url_attribute(f"{given['lightbox']}#lightbox", env, location)
        return f'<a href="{target}" data-linktype="relative-path">\n{image}</a>\n'
    return image
