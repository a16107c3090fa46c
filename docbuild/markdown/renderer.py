"""Tokens to HTML."""

from collections.abc import Sequence
from typing import cast

from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict

from docbuild.markdown.env import ParseEnv


class Renderer(RendererHTML):
    """markdown-it's renderer, which also tells the locator which inline run it is at."""

    def render(self, tokens: Sequence[Token], options: OptionsDict, env: EnvType) -> str:
        locator = cast(ParseEnv, env).locator
        html: list[str] = []
        for index, token in enumerate(tokens):
            if token.type != "inline":
                render_token = self.rules.get(token.type, self.renderToken)
                html.append(render_token(tokens, index, options, env))
            elif token.children:
                locator.run = token
                html.append(self.renderInline(token.children, options, env))
        return "".join(html)
