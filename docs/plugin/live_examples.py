"""Show the source of a Markdown example beside its result, so that the example is written only once.

An example is a fence at the start of a line, whose language is `markdown` and is followed by the word `live`.
"""

import re

from docbuild.plugins import FindingSink, LoadedPage, SourceFile

# Every fence is matched, so that one inside another is passed over.
_FENCE = re.compile(r"^(?P<marks>`{3,})(?P<info>[^`\n]*)\n(?P<source>.*?)^(?P=marks)$", re.M | re.S)
# A longer line does not fit in half of the page, so its example stands above the result.
_MAX_LENGTH_BESIDE = 34


def load_with_live_examples(file: SourceFile, report: FindingSink) -> LoadedPage:
    return file.as_article(_FENCE.sub(_with_result, file.text))


def _with_result(fence: re.Match[str]) -> str:
    if fence["info"].split() != ["markdown", "live"]:
        return fence[0]
    fits_beside = all(len(line) <= _MAX_LENGTH_BESIDE for line in fence["source"].splitlines())
    classes = "live-example" if fits_beside else "live-example stacked"
    return (
        f'<div class="{classes}">\n\n'
        f"{fence['marks']}markdown\n{fence['source']}{fence['marks']}\n\n"
        f'<div class="live-result">\n\n{fence["source"]}\n</div>\n</div>'
    )
