"""The `:::` forms that hold blocks: row, column, zone and moniker."""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

from docbuild.diagnostics import codes
from docbuild.markdown.directives import BadDirective, read_attributes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.rule_helpers import (
    add_block_rule,
    container_lines,
    match_line,
    push_blocks,
    starts,
    with_fences,
)
from docbuild.markdown.rules.nesting import MAX_LEVEL, too_deep
from docbuild.system.lazy_regex import lazy_pattern

_OPENING = lazy_pattern(r":::\s*(row|column|zone|moniker)(?![\w-])(.*?)(?::::)?", re.I)
_CLOSING = lazy_pattern(r":::\s*(row|column|zone|moniker)-end\s*(?::::)?", re.I)
_CODES = {"zone": codes.INVALID_ZONE, "moniker": codes.INVALID_MONIKER_RANGE}
_TARGETS = ("docs", "chromeless", "pdf")
# Each costs a look at all the rest of the text. After this many, the first end line is taken at once.
_MAX_UNBALANCED = 20


def install(md: MarkdownIt) -> None:
    add_block_rule(md, "colon_container", _rule)


@starts(":::")
def _rule(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    found = match_line(state, start, _OPENING)
    if not found:
        return False
    env = env_of(state)
    name = found[1].lower()
    location = env.locator.on_line(start, found.string)
    try:
        values = _attributes(name, found[2], env.nesting.containers)
    except BadDirective as fault:
        if name == "zone":
            env.report(codes.INVALID_ZONE.error(location, str(fault), fault.help))
        elif name == "moniker":
            env.report(codes.INVALID_MONIKER_RANGE.at(location, str(fault), fault.help))
        return False
    if silent:
        return True
    lines, closed = _content(container_lines(state, start + 1, end), name, env, start + 1)
    if name in _CODES and not closed:
        env.report(_CODES[name].at(location, f"this {name} has no end", f"close it with `::: {name}-end`"))
    tag = "section" if name == "row" else "div"
    state.push(f"{name}_open", tag, 1).attrs = dict(values)
    env.nesting.containers += (name,)
    push_blocks(state, lines if name in _CODES else _without_indentation(lines), start + 1)
    env.nesting.containers = env.nesting.containers[:-1]
    state.push(f"{name}_close", tag, -1)
    state.line = start + 1 + len(lines)
    if closed:
        state.line += 1
    return True


def _content(following: Iterator[str], name: str, env: ParseEnv, start: int) -> tuple[list[str], bool]:
    """Give the lines up to the container's end line, and whether there is one."""
    lines: list[str] = []
    depth = 1
    first_end = None
    for line, fence in with_fences(following):
        may_mark = fence is None and ":::" in line
        if may_mark and _marks(_CLOSING, line, name):
            depth -= 1
            if not depth or env.nesting.unbalanced > _MAX_UNBALANCED:
                return lines, True
            if first_end is None:
                first_end = len(lines)
        elif may_mark and _marks(_OPENING, line, name):
            depth += 1
            # Each level would read all the rest of the text again, only to come to the same refusal.
            if depth > MAX_LEVEL + 1 and first_end is None and name not in _CODES:
                raise too_deep(env.locator.on_line(start + len(lines), line))
        lines.append(line)
    if first_end is None:
        return lines, False
    # When start and end lines do not balance, the first end line is the best guess.
    env.nesting.unbalanced += 1
    return lines[:first_end], True


def _marks(pattern: re.Pattern[str], line: str, name: str) -> bool:
    found = pattern.fullmatch(line.strip())
    return found is not None and found[1].lower() == name


def _without_indentation(lines: list[str]) -> list[str]:
    """Remove the indentation of all but fenced code. Authors indent rows and columns at will."""
    return [
        line.lstrip() if fence is None else line[:fence].lstrip() + line[fence:]
        for line, fence in with_fences(lines)
    ]


def _attributes(name: str, written: str, containers: tuple[str, ...]) -> dict[str, str]:
    if name == "zone":
        if "zone" in containers:
            raise BadDirective("a zone cannot be inside another", "close the first with `::: zone-end`")
        return _zone_attributes(read_attributes(written, name, (), ("pivot", "target")))
    if name == "moniker":
        return read_attributes(written, name, ("range",), ())
    optional = ("span",) if name == "column" else ()
    span = read_attributes(written, name, (), optional).get("span", "1")
    return {"class": name if span == "1" else f"{name} span{span}"}


def _zone_attributes(given: dict[str, str]) -> dict[str, str]:
    if not given:
        raise BadDirective("a zone needs a `pivot` or a `target`")
    if given.get("target", "docs") not in _TARGETS:
        raise BadDirective(f"`{given['target']}` is not a target", f"use one of {', '.join(_TARGETS)}")
    if "pivot" in given:
        pivots = [pivot.strip() for pivot in given["pivot"].split(",")]
        if not all(re.fullmatch(r"[a-z0-9-]+", pivot) for pivot in pivots):
            raise BadDirective("a pivot is lower-case letters, digits and `-`", "put commas between pivots")
        if given.get("target") == "pdf":
            raise BadDirective("a zone with the target `pdf` cannot have a pivot")
        given["pivot"] = " ".join(pivots)
    values = {"class": "zone"}
    for key in ("target", "pivot"):
        if key in given:
            values["class"] += f" has-{key}"
            values[f"data-{key}"] = given[key]
    return values
