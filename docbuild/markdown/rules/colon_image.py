"""`:::image source="…" alt-text="…":::`, which is inline unless its type is `complex`."""

import re
from html import escape
from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.directives import BadDirective, directive_pattern, match_directive, read_attributes
from docbuild.markdown.rule_helpers import (
    add_block_rule,
    attributes,
    container_lines,
    match_line,
    push_markup,
    starts,
)
from docbuild.markdown.rules.links import address_attribute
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
    found = match_directive(state, _IMAGE)
    if not found:
        return False
    text = text_of(state.env)
    location = text.at(text.run, state.pos, len(found[0]))
    try:
        given = _read(found)
    except BadDirective as fault:
        text.report(codes.INVALID_IMAGE.at(location, str(fault), fault.help))
        return False
    if not silent:
        image = _image(given, text, location)
        push_markup(state, f'<span class="mx-imgBorder">\n{image}</span>\n' if _has_border(given) else image)
    state.pos = found.end()
    return True


@starts(":::")
def _complex(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    found = match_line(state, start, _IMAGE)
    try:
        given = _read(found) if found else {}
    except BadDirective:
        return False
    if not found or given["type"] != "complex":
        return False
    if silent:
        return True
    text = text_of(state.env)
    location = text.at_line(start, found.string)
    description: list[str] = []
    for line in takewhile(lambda line: not _IMAGE.match(line.strip()), container_lines(state, start + 1, end)):
        if _END.fullmatch(line.strip()):
            state.line = start + len(description) + 2
            break
        description.append(line.strip())
    else:
        text.report(codes.INVALID_IMAGE.at(location, "this complex image has no `:::image-end:::`"))
        description, state.line = [], start + 1
    name = f"{start + text.lines_above}-{state.sCount[start]}"
    words = escape("\n".join(description).strip())
    border = attributes({"class": "mx-imgBorder" if _has_border(given) else None})
    hidden = f'<div id="{name}" class="visually-hidden"><p>{words}</p></div>\n'
    push_markup(state, f"<p{border}>{_image(given, text, location, name)}</p>\n{hidden}")
    return True


def _has_border(given: dict[str, str]) -> bool:
    return given.get("border", str(given["type"] != "icon")).lower() != "false"


def _image(given: dict[str, str], text: ParseEnv, location: Location, described_by: str | None = None) -> str:
    meaning = {"role": "presentation"} if given["type"] == "icon" else {"alt": given["alt-text"]}
    source = address_attribute(given["source"], text, location)
    image = f"<img{attributes({**meaning, 'aria-describedby': described_by}, src=source)}>\n"
    if given.get("link"):
        return f'<a href="{address_attribute(given["link"], text, location)}">\n{image}</a>\n'
    if given.get("lightbox"):
        target = address_attribute(f"{given['lightbox']}#lightbox", text, location)
        return f'<a href="{target}" data-linktype="relative-path">\n{image}</a>\n'
    return image
