"""URLs that are links without any brackets."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import starts
from docbuild.markdown.rules.links import encode_url
from docbuild.system.lazy_regex import lazy_pattern

_START = r"(?<![^\s*_~(])(?:https?://|ftp://|www\.|mailto:|tel:)"
_PARENTHESES = r"\((?:[^\s<()]|\([^\s<()]*\))*\)"
_URL = lazy_pattern(rf"({_START})(?:\{{\{{ *+[\w.-]++ *+\}}\}}|\{{|[^\s<&(){{]++|&(?!#?\w+;)|{_PARENTHESES})+(\()?")
_HOST = lazy_pattern(r"(?:[\w-]+\.)*(?:[^\W_]|-)+\.(?:[^\W_]|-)+")
# A URL whose host has no dot, which only GitHub makes a link of.
_LOCAL_URL = lazy_pattern(r"https?://[A-Za-z0-9-]++(?:[/?#:]|$)")
_LONG = 100


def install(md: MarkdownIt) -> None:
    md.inline.ruler.after("text", "bare_link", _rule)
    md.inline.ruler.push("count_brackets", _count_brackets)


def stop_text_at_urls(md: MarkdownIt) -> None:
    """End a run of plain text where a URL starts. Call this last, once every rule has added its own characters."""
    md.inline.terminator_re = re.compile(f"{md.inline.terminator_re.pattern}|(?=[hfwmt]){_START}")


@starts(r"\[", r"\]")
def _count_brackets(state: StateInline, silent: bool) -> bool:
    """Count the brackets that no other rule took."""
    if silent:
        return False
    env = env_of(state)
    if state.src[state.pos] == "[":
        env.open_brackets += 1
    elif state.src[state.pos] == "]" and env.open_brackets:
        env.open_brackets -= 1
    return False


@starts("https?://", "ftp://", r"www\.", "mailto:", "tel:")
def _rule(state: StateInline, silent: bool) -> bool:
    if silent or state.src[state.pos] not in "hfwmt" or state.linkLevel > 0:
        return False
    env = env_of(state)
    if env.open_brackets or state.pos < vars(state).get("no_url_before", 0):
        return False
    found = _URL.match(state.src, state.pos, state.posMax)
    if found and len(found[0]) > _LONG:
        # If this is no link, what is within it must not be read again and again.
        vars(state)["no_url_before"] = found.end() - _LONG
    # A URL with a `(` that is never closed is no link.
    if not found or found[2]:
        return False
    scheme = found[1]
    url = _trim(found[0], state)
    is_local = "github" in env.setup.settings.extensions and _LOCAL_URL.match(url)
    if not is_local and not _has_target(scheme, url[len(scheme) :]):
        return False
    _push_link(state, scheme, url)
    state.pos += len(url)
    return True


def _has_target(scheme: str, rest: str) -> bool:
    if scheme == "tel:":
        return bool(rest)
    if scheme == "mailto:":
        rest = rest.partition("@")[2]
    host = re.split(r"[/?#:]", rest, maxsplit=1)[0]
    return _HOST.fullmatch(host) is not None


def _push_link(state: StateInline, scheme: str, url: str) -> None:
    options = env_of(state).setup.settings.extensions.get("autolinks", {})
    prefix = ""
    if scheme == "www.":
        prefix = "https://" if options.get("usehttpsforwwwlinks") else "http://"
    link = state.push("link_open", "a", 1)
    link.attrs = {"href": encode_url(prefix + url)}
    if options.get("openinnewwindow"):
        link.attrs["target"] = "_blank"
    words = url[len(scheme) :] if scheme in ("mailto:", "tel:") else url
    state.push("text", "", 0).content = state.md.normalizeLinkText(words)
    link.meta["span"] = state.pos, len(url)
    state.push("link_close", "a", -1)


def _trim(url: str, state: StateInline) -> str:
    """Take off the punctuation that ends a sentence, and the marks that close an emphasis."""
    if url[-1] in "?!.,:*_~":
        url = url[:-1]
    open_marks = {chr(mark.marker) for mark in state.delimiters[-_LONG:] if mark.open and mark.marker > 0}
    return url.rstrip("".join(open_marks))
