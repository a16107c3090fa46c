"""`:rocket:`, by GitHub's names."""

from functools import lru_cache

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.markdown.rule_helpers import match_inline, starts
from docbuild.system.lazy_regex import lazy_pattern

_NAME = lazy_pattern(r"(?<![^\W_]):[a-z0-9_+-]{1,60}:")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "emoji", _rule)


@starts(":[a-z0-9_+-]{1,60}+:")
def _rule(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, ":", _NAME)
    if not found:
        return False
    character = _emoji(found[0])
    if character == found[0]:
        return False
    if not silent:
        state.append_pending(character)
    state.pos = found.end()
    return True


@lru_cache(maxsize=1024)
def _emoji(name: str) -> str:
    import emoji

    return emoji.emojize(name, language="alias")
