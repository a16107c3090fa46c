"""Parse the inline runs of a text: the content of its paragraphs, headings and cells."""

from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from docbuild.markdown.env import ParseEnv, env_of


def parse_inline_runs(state: StateCore) -> None:
    """Do what markdown-it's core rule `inline` does, so that inline rules can say where they are."""
    env = env_of(state)
    for token in state.tokens:
        if token.type == "inline":
            parse_run(token, env)


def parse_run(run: Token, env: ParseEnv) -> None:
    parser = env.setup.parser
    env.locator.run = run
    env.open_brackets = 0
    run.children = parser.inline.parse(run.content, parser, env, [])
