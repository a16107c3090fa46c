"""Make and look through tokens, for the rules that run after the parse."""

from collections.abc import Iterator, Sequence

from markdown_it.token import Token


def markup_token(html: str) -> Token:
    """Make a token of HTML that a rule wrote. Unlike the author's raw HTML, it is not scanned for links."""
    return Token("markup", "", 0, content=html)


def inline_runs(tokens: Sequence[Token]) -> Iterator[tuple[int, list[Token]]]:
    """Give the index and the children of each inline token that has some."""
    for index, token in enumerate(tokens):
        if token.type == "inline" and token.children:
            yield index, token.children


def hide_paragraphs(tokens: Sequence[Token], level: int) -> None:
    """Leave out the `<p>` tags at one level, as in a tight list."""
    for token in tokens:
        if token.level == level and token.type in ("paragraph_open", "paragraph_close"):
            token.hidden = True
