"""The cause, an example and the fix for the findings that people meet most.

The YAML files in this folder hold them, by code. `docbuild explain` and the manual show them, and a test builds
each example before and after its fix. No build imports this package.
"""

from pathlib import Path

import msgspec


class Explanation(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """What causes a finding, and how to mend it.

    Attributes:
        cause: Why the finding occurs, in Markdown.
        example: The files of a whole, tiny site that has the finding, by path.
        fix: What to do about it, in Markdown.
        corrected: The files that the fix changes or adds, by path.
    """

    cause: str
    example: dict[str, str]
    fix: str
    corrected: dict[str, str]


def parse_explanations(text: str) -> dict[str, Explanation]:
    """Read one of the YAML files, and return its explanations by code."""
    return msgspec.yaml.decode(text, type=dict[str, Explanation])


def load_explanations() -> dict[str, Explanation]:
    """Return every explanation, by code."""
    explanations: dict[str, Explanation] = {}
    for file in sorted(Path(__file__).parent.glob("*.yml")):
        explanations |= parse_explanations(file.read_text("utf-8"))
    return explanations
