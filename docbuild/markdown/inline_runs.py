"""Parse the inline runs of a text: the content of its paragraphs, headings and cells."""

from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from docbuild.markdown.env import ParseEnv, env_of

# Unicode's spaces, less the ordinary one, which the block rules have dealt with.
ODD_SPACES = "\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"


def parse_inline_runs(state: StateCore) -> None:
    """Do what markdown-it's core rule `inline` does, so that inline rules can say where they are."""
    env = env_of(state)
    previous_type = ""
    for token in state.tokens:
        if token.type == "inline":
            if previous_type == "paragraph_open":
                token.content = trim_paragraph(token.content)
            parse_run(token, env)
        previous_type = token.type


def trim_paragraph(content: str) -> str:
    """Take no-break spaces and their kin off the ends of a paragraph, as DocFX does."""
    if content[:1] not in ODD_SPACES and content[-1:] not in ODD_SPACES:
        return content
    return content.lstrip(f"{ODD_SPACES} \t").rstrip(f"{ODD_SPACES} \t\n")


def parse_run(run: Token, env: ParseEnv) -> None:
    parser = env.setup.parser
    env.locator.run = run
    env.open_brackets = 0
    run.children = parser.inline.parse(run.content, parser, env, [])
