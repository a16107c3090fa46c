"""Text between doubled quotation marks is a `<cite>`."""

from markdown_it import MarkdownIt

from docbuild.markdown.paired import add_paired_marks


def install(md: MarkdownIt) -> None:
    add_paired_marks(md, '""', "cite")
