"""Report a link that stays text because of a bare space, as in `[Tides](tide table.md)`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.links.urls import split_suffix
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import match_inline, starts
from docbuild.system.lazy_regex import lazy_pattern

# What follows a link's text: a URL in parentheses, perhaps after a space, or the URL of a definition.
_AFTER_TEXT = lazy_pattern(
    r"\](?:(?P<gap> ?)\((?P<url>(?:[^()\n]|\([^()\n]{0,50}+\)){1,500}+)\)|: (?P<defined>[^\n]{1,500}+)$)", re.M
)
_TITLE = lazy_pattern(r"""\s(?:"[^"]*"|'[^']*')$""")
_WEB_URL = lazy_pattern(r"https?://")
_FILE_NAME = lazy_pattern(r"\.(?:md|markdown|ya?ml|html?|pdf|png|jpe?g|gif|svg|webp)$", re.I)


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("count_brackets", "spaced_link", _rule)


@starts(r"\]")
def _rule(state: StateInline, silent: bool) -> bool:
    """Look at what follows a `]` that no link took. This never takes any text."""
    env = env_of(state)
    found = match_inline(state, "]", _AFTER_TEXT) if env.open_brackets and not silent else None
    if not found:
        return False
    group = "url" if found["url"] else "defined"
    url = _TITLE.sub("", found[group].strip()).strip()
    if not found["gap"] and " " not in url:
        return False
    path = split_suffix(url)[0]
    is_web_url = _WEB_URL.match(url) is not None
    names_a_file = not is_web_url and bool(path) and env.files.exists(path)
    looks_like_a_link = is_web_url or url.startswith("#") or _FILE_NAME.search(path)
    if not names_a_file and (group == "defined" or not looks_like_a_link):
        return False
    if found["gap"]:
        message = "a space stands between `]` and `(`, so this is no link"
        advice = "remove the space"
    else:
        message = f"`{url}` has a space, so this is no link"
        advice = f"write `<{url}>`, or `%20` for each space"
    # Prose may put a file's name in parentheses after a bracket, and mean no link.
    is_sure = (names_a_file or is_web_url) and not found["gap"]
    make_finding = codes.SPACE_IN_LINK.at if is_sure else codes.SPACE_IN_LINK.suggestion
    env.report(make_finding(env.locator.in_run(found.start(group), len(found[group])), message, advice))
    return False
