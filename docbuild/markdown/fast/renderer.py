"""The renderer: it writes the commonest tokens without a call for each."""

from collections.abc import Sequence
from typing import cast

from markdown_it.common.utils import escapeHtml
from markdown_it.renderer import RendererHTML
from markdown_it.utils import EnvType, OptionsDict

from docbuild.markdown.env import ParseEnv
from docbuild.markdown.fast.token import Token


class _Tags(dict[str, str]):
    """The tags of one form by their names. A large table then holds one string for all its `<td>` tags."""

    def __init__(self, form: str) -> None:
        self._form = form

    def __missing__(self, name: str) -> str:
        self[name] = self._form.format(name)
        return self[name]


_START_TAGS = _Tags("<{}>")
_END_TAGS = _Tags("</{}>\n")


class FastRenderer(RendererHTML):
    """Writes what the plain renderer writes, with its rules."""

    def __init__(self, plain: RendererHTML) -> None:
        self.rules = dict(plain.rules)
        # markdown-it's rule only adds the boxes of its own task lists, which need a plugin.
        del self.rules["list_item_open"]

    def render(self, tokens: Sequence[Token], options: OptionsDict, env: EnvType) -> str:
        locator = cast(ParseEnv, env).locator
        rules = self.rules
        last = len(tokens) - 1
        html: list[str] = []
        for index, token in enumerate(tokens):
            kind = token.type
            if kind == "inline":
                children = token.children
                if not children:
                    continue
                if len(children) == 1 and children[0].type == "markup":
                    html.append(children[0].content)
                else:
                    locator.run = token
                    html.append(self.renderInline(children, options, env))
            elif kind in rules:
                html.append(rules[kind](tokens, index, options, env))
            elif token.hidden:
                continue
            elif token.attrs or not token.block or not token.nesting:
                html.append(self.renderToken(tokens, index, options, env))
            elif token.nesting < 0:
                html.append(_END_TAGS[token.tag])
            elif index == last or tokens[index - 1].hidden or tokens[index + 1].nesting < 0:
                html.append(self.renderToken(tokens, index, options, env))
            elif tokens[index + 1].type == "inline" or tokens[index + 1].hidden:
                html.append(_START_TAGS[token.tag])
            else:
                html.append(f"<{token.tag}>\n")
        return "".join(html)

    def renderInline(self, tokens: Sequence[Token], options: OptionsDict, env: EnvType) -> str:
        html: list[str] = []
        for index, token in enumerate(tokens):
            kind = token.type
            if kind == "markup":
                html.append(token.content)
            elif kind == "text":
                html.append(escapeHtml(token.content))
            else:
                html.append(self.rules.get(kind, self.renderToken)(tokens, index, options, env))
        return "".join(html)
