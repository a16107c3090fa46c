"""Pipe tables. As in DocFX and unlike GitHub, a table is found inside a paragraph."""

from collections.abc import Iterator
from itertools import chain, pairwise, repeat

from markdown_it import MarkdownIt, rules_block
from markdown_it.rules_block import StateBlock
from markdown_it.token import Token

from docbuild.diagnostics import codes
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import match_line, push_run, starts
from docbuild.markdown.table_rows import Cell, split_row
from docbuild.system.lazy_regex import lazy_pattern

# Rows are padded to the widest, so a small text could otherwise make a huge table.
MAX_CELLS = 500_000
MAX_CELLS_A_PAGE = 1_000_000
# In a table of more cells than this, the rows share the tokens that are alike, to save memory.
_LARGE = 10_000
# What an empty cell costs, beside a character.
_CELL_SIZE = 20

_DELIMITER_ROW = lazy_pattern(r"(?=.*\|)(?=.*-)\s*+(?::?-++:?)?\s*+(?:\|\s*+(?::?-++:?)?\s*+)+")
_BULLETS = [rf"{bullet}(?![^ \t\n])" for bullet in ("-", r"\*", r"\+")]
_NUMBERS = [f"{digit}[0-9]{{0,8}}+[.)]" for digit in range(10)]


def install(md: MarkdownIt) -> None:
    md.block.ruler.at("paragraph", _paragraph)
    md.block.ruler.at("list", _list, {"alt": ["paragraph", "reference", "blockquote"]})


@starts(*_BULLETS, *_NUMBERS)
def _list(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Do as markdown-it's list rule, but let a delimiter row such as `- | -` stay in its paragraph."""
    would_interrupt = silent and state.parentType == "paragraph"
    if would_interrupt and state.src.find("|", state.bMarks[start], state.eMarks[start]) >= 0:
        row = match_line(state, start, _DELIMITER_ROW)
        if row and row.string.startswith("-"):
            return False
    return rules_block.list_block(state, start, end, silent)


def _paragraph(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    rules_block.paragraph(state, start, end, silent)
    find_table(state, start)
    return True


def find_table(state: StateBlock, start: int) -> None:
    """Look for a table in the paragraph that was just added."""
    content = state.tokens[-2].content
    if "|" not in content or "\n" not in content:
        return
    lines = content.split("\n")
    head = _header_line(lines)
    if head is None:
        return
    rows = _read_rows(lines[head:])
    if not rows or not _is_within_limits(state, rows, start + head, lines[head]):
        return
    end = head + len(rows)
    if head:
        state.tokens[-2].content = "\n".join(lines[:head]).rstrip()
    else:
        del state.tokens[-3:]
    _push_table(state, rows, start + head)
    if rest := lines[end:]:
        state.push("paragraph_open", "p", 1)
        push_run(state, "\n".join(rest).lstrip(), start + end)
        state.push("paragraph_close", "p", -1)


def _header_line(lines: list[str]) -> int | None:
    """Find the line above a delimiter row. No line before it may have a separator."""
    for number, (line, following) in enumerate(pairwise(lines)):
        if "|" not in line:
            continue
        if _DELIMITER_ROW.fullmatch(following):
            return number
        if split_row(line) is not None:
            return None
    return None


def _read_rows(lines: list[str]) -> list[list[Cell]]:
    """Split the header, the delimiter row and the rows below, up to a line with no separator."""
    rows: list[list[Cell]] = []
    width = len(split_row(lines[1]) or ())
    for line in lines:
        cells = split_row(line, len(rows[0]) if rows else width)
        if cells is None:
            break
        rows.append(cells)
    return rows


def _is_within_limits(state: StateBlock, rows: list[list[Cell]], line: int, header: str) -> bool:
    """Count a table against its page's limits. False if it is to stay text. Raises FindingError."""
    env = env_of(state)
    location = env.locator.on_line(line, header)
    cell_count = len(rows) * max(map(len, rows))
    if cell_count > MAX_CELLS:
        message = f"this table has more than {MAX_CELLS:,} cells, so it is shown as text"
        env.report(codes.LARGE_TABLE.at(location, message, "split it"))
        return False
    padding = cell_count - sum(map(len, rows))
    env.page.budget.consume(padding * _CELL_SIZE, location)
    env.page.cell_count += cell_count
    if env.page.cell_count > MAX_CELLS_A_PAGE:
        message = f"the tables of this page have more than {MAX_CELLS_A_PAGE:,} cells"
        raise codes.TOO_LARGE.exception(location, message, "split the page")
    return True


def alignment(delimiter: str) -> str | None:
    """Give the style that a cell of a delimiter row asks for."""
    if delimiter.startswith(":"):
        return "text-align: center;" if delimiter.endswith(":") else "text-align: left;"
    return "text-align: right;" if delimiter.endswith(":") else None


def _push_table(state: StateBlock, rows: list[list[Cell]], first_line: int) -> None:
    """Add the tokens of a table. This empties `rows`, so that a large table is not held twice."""
    header, delimiters = rows[:2]
    del rows[:2]
    cut_to_header = "gfm-pipetables" in env_of(state).setup.settings.extensions
    width = len(header) if cut_to_header else max(map(len, (header, *rows)))
    styles = [alignment(delimiters[min(column, len(delimiters) - 1)][0]) for column in range(width)]
    state.push("table_open", "table", 1)
    state.push("thead_open", "thead", 1)
    _push_row(state, header, "th", styles, first_line)
    state.push("thead_close", "thead", -1)
    if rows:
        state.push("tbody_open", "tbody", 1)
        _push_body(state, rows, styles, first_line + 2)
        state.push("tbody_close", "tbody", -1)
    state.push("table_close", "table", -1)


def _push_body(state: StateBlock, rows: list[list[Cell]], styles: list[str | None], line: int) -> None:
    is_large = len(rows) * len(styles) > _LARGE
    pattern: list[Token] = []
    columns: dict[int, dict[str, int]] = {}
    rows.reverse()
    while rows:
        cells = rows.pop()
        # Attributes in braces would change a token that is shared.
        may_share = is_large and not any("{" in content for content, _ in cells)
        if may_share and pattern:
            _push_like(state, pattern, cells, line, columns)
        else:
            first = len(state.tokens)
            _push_row(state, cells, "td", styles, line)
            if may_share:
                pattern = state.tokens[first:]
        line += 1


def _push_row(state: StateBlock, cells: list[Cell], tag: str, styles: list[str | None], line: int) -> None:
    state.push("tr_open", "tr", 1)
    for style, (content, column) in zip(styles, _padded(cells), strict=False):
        state.push(f"{tag}_open", tag, 1).attrs = {"style": style} if style else {}
        push_run(state, content, line, column)
        state.push(f"{tag}_close", tag, -1)
    state.push("tr_close", "tr", -1)


def _push_like(
    state: StateBlock, pattern: list[Token], cells: list[Cell], line: int, columns: dict[int, dict[str, int]]
) -> None:
    """Add a row with the very tokens of an earlier one, but for its runs. `columns` keeps their `meta`."""
    padded = _padded(cells)
    lines = [line, line + 1]
    for token in pattern:
        if token.type == "inline":
            content, column = next(padded)
            token = token.copy(content=content, map=lines, meta=columns.setdefault(column, {"column": column}))
        state.tokens.append(token)


def _padded(cells: list[Cell]) -> Iterator[Cell]:
    return chain(cells, repeat(("", 0)))
