"""`{#id .class key=value}`."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.rule_helpers import match_inline, starts
from docbuild.system.lazy_regex import lazy_pattern

_ONE = r"""([#.])([^\s{}#."'=]++)|([A-Za-z_:][\w:.-]*+)(?:=(?:"([^"\n]*)"|'([^'\n]*)'|([^\s{}"']++)))?"""
# A word alone in braces is prose, so the first attribute must be more than a name.
_BRACES = lazy_pattern(rf"\{{[ \t]*(?=[#.]|[\w:.-]+=)(?:(?:{_ONE})[ \t]*)+\}}")
# Straight after a link or an image, it is a name after all, as in `[Chart](chart.pdf){download}`.
_BRACES_AFTER_A_LINK = lazy_pattern(rf"\{{[ \t]*+(?:(?:{_ONE})[ \t]*)+\}}")
_AFTER_INFO = lazy_pattern(rf"(?:{_BRACES.pattern})\s*$")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "attributes", _inline)
    md.core.ruler.before("heading_ids", "attributes", _apply)


@starts(r"\{")
def _inline(state: StateInline, silent: bool) -> bool:
    if state.src[state.pos] != "{":
        return False
    follows_a_link = not state.pending and state.tokens and state.tokens[-1].type in ("link_close", "image")
    found = match_inline(state, "{", _BRACES_AFTER_A_LINK if follows_a_link else _BRACES)
    if not found:
        return False
    if not silent:
        state.push("attributes", "", 0).content = found[0]
    state.pos = found.end()
    return True


def _apply(state: StateCore) -> None:
    env = env_of(state)
    for index, token in enumerate(state.tokens):
        if token.type == "fence" and (found := _AFTER_INFO.search(token.info)):
            token.info = token.info[: found.start()]
            _give(token, found[0], env)
        elif token.type == "inline" and token.children and "{" in token.content:
            for target, written in _take(token.children, _block_of(state.tokens, index)):
                _give(target, written, env)


def _block_of(tokens: list[Token], index: int) -> Token:
    """Give the block that the run at `index` has attributes for: its own, or the next if it has nothing else."""
    block = tokens[index - 1]
    kinds = [child.type for child in tokens[index].children or ()]
    is_alone = kinds == ["attributes"] and block.type == "paragraph_open"
    if is_alone and index + 2 < len(tokens) and tokens[index + 2].nesting >= 0:
        block.hidden = tokens[index + 1].hidden = True
        return tokens[index + 2]
    return block


def _give(token: Token, written: str, env: ParseEnv) -> None:
    for sign, name, key, *values in re.findall(_ONE, written):
        if sign == ".":
            token.attrJoin("class", name)
        elif sign == "#":
            token.attrSet("id", name)
        else:
            token.attrSet(key, "".join(values))
    if "id" in token.attrs:
        env.page.anchors.add(str(token.attrs["id"]))


def _take(children: list[Token], block: Token) -> list[tuple[Token, str]]:
    """Remove the attributes of a run, and give each with what it applies to. Those that fit nothing are text."""
    taken: list[tuple[Token, str]] = []
    kept: list[Token] = []
    opened: list[Token] = []
    # The element that ends right before the child.
    touched = None
    words = [child for child in children if child.type != "text" or child.content]
    for index, child in enumerate(words):
        following = words[index + 1].type if index + 1 < len(words) else None
        if child.type != "attributes":
            if child.nesting > 0:
                opened.append(child)
            if child.nesting < 0:
                touched = opened.pop()
            else:
                touched = child if child.type in ("image", "code_inline") else None
            if kept or child.type != "softbreak":
                kept.append(child)
        elif touched:
            taken.append((touched, child.content))
        elif following is None or (not kept and following == "softbreak"):
            taken.append((block, child.content))
            if kept and kept[-1].type == "text":
                kept[-1].content = kept[-1].content.rstrip()
        else:
            kept.append(child.copy(type="text"))
    children[:] = kept
    return taken
