"""Text as a list of lines that each know their line in the Python file."""

from typing import NamedTuple


class Line(NamedTuple):
    text: str
    number: int

    @property
    def indent(self) -> int:
        return len(self.text) - len(self.text.lstrip())

    def saying(self, text: str) -> "Line":
        return Line(text, self.number)


def lines_of(text: str, first_number: int) -> list[Line]:
    return [Line(line.rstrip(), number) for number, line in enumerate(text.split("\n"), first_number)]


def trimmed(lines: list[Line]) -> list[Line]:
    """Drop the empty lines at both ends."""
    filled = [index for index, line in enumerate(lines) if line.text]
    return lines[filled[0] : filled[-1] + 1] if filled else []


def dedented(lines: list[Line]) -> list[Line]:
    indent = min((line.indent for line in lines if line.text), default=0)
    return [line.saying(line.text[indent:]) for line in lines]


def prefixed(lines: list[Line], prefix: str) -> list[Line]:
    return [line.saying((prefix + line.text).rstrip()) for line in lines]


def end_of_indented(lines: list[Line], start: int, indent: int = 0) -> int:
    """Return the index after the last of the lines from `start` on that are indented by more than `indent`."""
    end = start
    for index in range(start, len(lines)):
        if lines[index].text:
            if lines[index].indent <= indent:
                break
            end = index + 1
    return end


def end_of_paragraph(lines: list[Line], start: int) -> int:
    return next((index for index in range(start, len(lines)) if not lines[index].text), len(lines))


def hanging(head: Line, rest: list[Line]) -> list[Line]:
    """Join the text that follows a marker on its line with the indented lines below."""
    return trimmed([head.saying(head.text.strip()), *dedented(rest)])
