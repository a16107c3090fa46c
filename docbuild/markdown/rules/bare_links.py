"""Addresses that are links without any brackets."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.markdown.context import text_of
from docbuild.markdown.rule_helpers import starts
from docbuild.markdown.rules.links import encode_address
from docbuild.system.lazy_regex import lazy_pattern

_START = r"(?<![^\s*_~(])(?:https?://|ftp://|www\.|mailto:|tel:)"
_PARENTHESES = r"\((?:[^\s<()]|\([^\s<()]*\))*\)"
_ADDRESS = lazy_pattern(rf"({_START})(?:[^\s<&()]++|&(?!#?\w+;)|{_PARENTHESES})+(\()?")
_HOST = lazy_pattern(r"(?:[\w-]+\.)*(?:[^\W_]|-)+\.(?:[^\W_]|-)+")
_LONG = 100


def install(md: MarkdownIt) -> None:
    md.inline.ruler.after("text", "bare_link", _rule)
    md.inline.ruler.push("count_brackets", _count_brackets)


def stop_text_at_addresses(md: MarkdownIt) -> None:
    """Call last, once every rule has named the characters that end a run of plain text."""
    md.inline.terminator_re = re.compile(f"{md.inline.terminator_re.pattern}|(?=[hfwmt]){_START}")


@starts(r"\[", r"\]")
def _count_brackets(state: StateInline, silent: bool) -> bool:
    """Sees the brackets that no other rule took."""
    if not silent and state.src[state.pos] in "[]":
        text = text_of(state.env)
        text.open_brackets = max(text.open_brackets + (1 if state.src[state.pos] == "[" else -1), 0)
    return False


@starts("https?://", "ftp://", r"www\.", "mailto:", "tel:")
def _rule(state: StateInline, silent: bool) -> bool:
    if silent or state.src[state.pos] not in "hfwmt" or state.linkLevel > 0:
        return False
    text = text_of(state.env)
    if text.open_brackets or state.pos < vars(state).get("no_address_before", 0):
        return False
    found = _ADDRESS.match(state.src, state.pos, state.posMax)
    if found and len(found[0]) > _LONG:
        # If this is no link, what is within it must not be read again and again.
        vars(state)["no_address_before"] = found.end() - _LONG
    # An address with a `(` that is never closed is no link.
    if not found or found[2]:
        return False
    address, scheme = _trim(found[0], state), found[1]
    rest = address[len(scheme) :]
    host = re.split(r"[/?#:]", rest.partition("@")[2] if scheme == "mailto:" else rest, maxsplit=1)[0]
    if not rest or (scheme != "tel:" and not _HOST.fullmatch(host)):
        return False
    options = text.dialect.settings.extensions.get("autolinks", {})
    prefix = "" if scheme != "www." else "https://" if options.get("usehttpsforwwwlinks") else "http://"
    link = state.push("link_open", "a", 1)
    link.attrs = {"href": encode_address(prefix + address)}
    if options.get("openinnewwindow"):
        link.attrs["target"] = "_blank"
    state.push("text", "", 0).content = rest if scheme in ("mailto:", "tel:") else address
    state.push("link_close", "a", -1)
    state.pos += len(address)
    return True


def _trim(address: str, state: StateInline) -> str:
    emphasis = "".join({chr(each.marker) for each in state.delimiters[-_LONG:] if each.open and each.marker > 0})
    return (address[:-1] if address[-1] in "?!.,:*_~" else address).rstrip(emphasis)
