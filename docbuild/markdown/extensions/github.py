"""What GitHub renders and DocFX does not: wiki links, `~struck~` text, e-mail addresses and more forms of math."""

import posixpath
import re
from urllib.parse import quote

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.links.urls import is_absolute
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.paired import add_paired_marks
from docbuild.markdown.rule_helpers import match_inline, match_line, push_markup, starts
from docbuild.markdown.rules.links import encode_url
from docbuild.markdown.rules.math import block_formula, inline_formula
from docbuild.system.lazy_regex import lazy_pattern

_WIKI_LINK = lazy_pattern(
    r"\[\[(?:(?P<text>[^\[\]|\n]{1,200}+)\|)?(?P<page>[^\s\[\]|][^\[\]|\n]{0,200}+)\]\](?![(\[])"
)
_MATH_IN_BACKTICKS = lazy_pattern(r"\$`([^`\n]++)`\$")
_MATH_ON_A_LINE = lazy_pattern(r"\$\$((?:[^$\\]|\\.)++)\$\$")
_MAIL_DOMAIN = lazy_pattern(r"@[A-Za-z0-9_-]++(?:\.[A-Za-z0-9_-]++)++(?<![_-])")
_MAIL_USER = lazy_pattern(r"(?<![\w.+/:-])[A-Za-z0-9][A-Za-z0-9._+-]*\Z")
_LONGEST_USER = 64
_CODE_SPAN = lazy_pattern(r"(?<!`)(`++)[^`]++\1")
_IMAGES = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "wiki_link", _wiki_link)
    md.inline.ruler.before("math", "math_in_backticks", _math_in_backticks)
    md.inline.ruler.before("xref", "mail_address", _mail_address)
    md.block.ruler.before("math", "math_on_a_line", _math_on_a_line)
    md.core.ruler.after("block", "pipes_in_code", _unescape_pipes_in_code)
    add_paired_marks(md, "~", "del")


@starts(r"\[\[")
def _wiki_link(state: StateInline, silent: bool) -> bool:
    found = None if silent else match_inline(state, "[", _WIKI_LINK)
    if not found:
        return False
    env = env_of(state)
    page = found["page"].strip()
    url = _wiki_url(page, env)
    if url is None:
        location = env.locator.in_run(found.start("page"), len(page))
        env.report(codes.WIKI_PAGE_NOT_FOUND.at(location, f"there is no wiki page `{page}`, so this is no link"))
        return False
    words = (found["text"] or page).strip()
    if url.lower().endswith(_IMAGES) and not found["text"]:
        token = state.push("image", "img", 0)
        token.attrs = {"src": url, "alt": words}
    else:
        token = state.push("link_open", "a", 1)
        token.attrs = {"href": url}
        state.push("text", "", 0).content = words
        state.push("link_close", "a", -1)
    token.meta["span"] = found.start("page"), len(page)
    state.pos = found.end()
    return True


def _wiki_url(page: str, env: ParseEnv) -> str | None:
    """Find a wiki page beside this one or at the top. Its file has hyphens for spaces, and maybe capitals."""
    if page.startswith(("http://", "https://")):
        return encode_url(page)
    name, mark, fragment = page.partition("#")
    suffix = mark + quote(fragment.lower().replace(" ", "-"))
    if is_absolute(name) or not name:
        return None if name else suffix
    for file in (f"{name.replace(' ', '-')}.md", f"{name}.md", name):
        for path in (file, posixpath.join("~", file)):
            if found := env.files.find_in_any_case(path):
                return quote(found) + suffix
    return None


@starts(r"\$`")
def _math_in_backticks(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, "$", _MATH_IN_BACKTICKS)
    if not found:
        return False
    if not silent:
        push_markup(state, inline_formula(found[1])).markup = found[0]
    state.pos = found.end()
    return True


@starts(r"\$")
def _math_on_a_line(state: StateBlock, line: int, end: int, silent: bool) -> bool:
    """Take `$$x$$` on a line of its own for a block. In DocFX it is inline."""
    found = match_line(state, line, _MATH_ON_A_LINE)
    if found and not silent:
        push_markup(state, block_formula(found[1].strip()))
        state.line = line + 1
    return found is not None


@starts("@")
def _mail_address(state: StateInline, silent: bool) -> bool:
    """Link an address. Its first part is text that the parser has passed by the time it meets the `@`."""
    if silent or state.linkLevel > 0 or env_of(state).open_brackets:
        return False
    domain = match_inline(state, "@", _MAIL_DOMAIN)
    user = domain and _MAIL_USER.search(state.src, max(state.pos - _LONGEST_USER, 0), state.pos)
    # `git@example.org:a/b` is a remote.
    if not domain or not user or re.match(r":\S", state.src[domain.end() : domain.end() + 2]):
        return False
    if not _take_back(state, user[0]):
        return False
    address = user[0] + domain[0]
    state.push("link_open", "a", 1).attrs = {"href": f"mailto:{address}"}
    state.push("text", "", 0).content = address
    state.push("link_close", "a", -1)
    state.pos = domain.end()
    return True


def _take_back(state: StateInline, text: str) -> bool:
    """Remove text that was just passed over. An `_` has made a token of its own, which is emptied."""
    rest = text[: max(len(text) - len(state.pending), 0)]
    tokens = []
    for token in reversed(state.tokens):
        if not rest or token.type != "text":
            break
        tokens.append((token, len(rest)))
        rest = rest[: max(len(rest) - len(token.content), 0)]
    if rest:
        return False
    state.pending = state.pending[: -len(text)]
    for token, length in tokens:
        token.content = token.content[:-length]
    return True


def _unescape_pipes_in_code(state: StateCore) -> None:
    r"""Turn `\|` into `|` in the code of a table's cells, where GitHub needs the backslash."""
    if "\\|" not in state.src:
        return
    for cell, run in zip(state.tokens, state.tokens[1:], strict=False):
        if cell.type in ("th_open", "td_open"):
            run.content = _CODE_SPAN.sub(lambda code: code[0].replace("\\|", "|"), run.content)
