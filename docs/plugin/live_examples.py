"""Show the source of a Markdown example beside its result, so that the example is written only once.

An example is a fence at the start of a line, whose language is `markdown` and is followed by the word `live`.
"""

import re

from docbuild.plugins import FindingSink, LoadedPage, SourceFile

# Every fence is matched, so that one inside another is passed over.
_FENCE = re.compile(r"^(?P<marks>`{3,})(?P<info>[^`\n]*)\n(?P<source>.*?)^(?P=marks)$", re.M | re.S)


def load_with_live_examples(file: SourceFile, report: FindingSink) -> LoadedPage:
    return file.as_article(_FENCE.sub(_with_result, file.text))


def _with_result(fence: re.Match[str]) -> str:
    if fence["info"].split() != ["markdown", "live"]:
        return fence[0]
    return (
        '<div class="example">\n\n'
        f"{fence['marks']}markdown\n{fence['source']}{fence['marks']}\n\n"
        f'<div class="example-result">\n\n{fence["source"]}\n</div>\n</div>'
    )
