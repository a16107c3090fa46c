"""`~sub~`, `^sup^`, `==mark==` and `++ins++`."""

from markdown_it import MarkdownIt

from docbuild.markdown.paired import add_paired_marks


def install(md: MarkdownIt) -> None:
    for marks, tag in {"~": "sub", "^": "sup", "==": "mark", "++": "ins"}.items():
        add_paired_marks(md, marks, tag)
