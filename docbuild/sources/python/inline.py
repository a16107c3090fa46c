"""Turn the reStructuredText within a paragraph into Markdown. What is Markdown already stays."""

import re
from collections.abc import Callable
from urllib.parse import quote

from docbuild.plugins import FindingSink, Location
from docbuild.sources.python.lines import Line
from docbuild.sources.python.names import Scope
from docbuild.sources.python.settings import Codes

_OBJECT_ROLES = ("class", "func", "meth", "attr", "mod", "exc", "data", "const", "obj", "type", "deco", "any")
_PROSE_ROLES = ("ref", "doc", "term", "abbr", "dfn", "guilabel", "menuselection", "title", "emphasis", "download")
_DOCUMENTS = {
    "pep": ("PEP", "https://peps.python.org/pep-{:0>4}/"),
    "rfc": ("RFC", "https://www.rfc-editor.org/rfc/rfc{}"),
}
_HTML = (
    "a abbr b br code dd del details div dl dt em hr i img ins kbd li mark ol p pre s small span strong sub summary"
    " sup table tbody td th thead tr u ul var xref"
)
_SPECIAL_NAMES = {name for owner in (type, int, list, dict) for name in dir(owner)} | {
    f"__{name}__"
    for name in (
        "all", "main", "file", "path", "slots", "version", "enter", "exit", "aenter", "aexit", "aiter", "anext",
        "next", "await", "getattr", "get", "set", "del", "future", "post_init", "annotations", "cause", "context",
    )
}  # fmt: skip
_PIECE = re.compile(
    r"(?<![\w`])(?::\w+)?:(?P<role>[\w-]+):`(?P<content>[^`]+)`"
    r"|(?<![\w`])`(?P<link>[^`]+)`__?(?![\w`])"
    r"|\[(?P<label>[^\[\]]+)\]\[(?P<autoref>[\w.]*)\]"
    r"|(?P<markdown_link>\[[^\[\]]*\]\([^\s()]*\))"
    r"|(?<!`)(?P<ticks>`+)(?!`)(?P<code>.+?)(?<!`)(?P=ticks)(?!`)"
    r"|\s?\[(?P<footnote>#\w*|\*|\w+)\]_(?!\w)"
    r"|(?P<escaped_space>(?<=[`*])\\ )"
    r"|(?<![\\\w])(?P<special>__\w+?__)(?!\w)"
    r"|(?<![\w/])(?P<target>[A-Za-z][A-Za-z0-9-]*)_(?![\w(])"
    r"|(?<!\\)</?(?P<tag>[A-Za-z][\w-]*+)(?![:@+])",
    re.S,
)
_TITLED = re.compile(r"(.*?)\s*<([^<>]+)>", re.S)
_DOTTED = re.compile(r"~?\.?[^\W\d]\w*(\.\w+)*(\(\))?")


class InlineMarkup:
    """Converts the paragraphs of one docstring. `targets` has the URL of each `.. _name: URL` in it."""

    def __init__(self, scope: Scope, file: str, targets: dict[str, str], codes: Codes, report: FindingSink) -> None:
        self._scope = scope
        self._file = file
        self._targets = targets
        self._codes = codes
        self._report = report

    def convert(self, lines: list[Line]) -> list[Line]:
        text = "\n".join(line.text for line in lines)

        def replace(found: re.Match[str]) -> str:
            return self._piece(
                found, lambda: Location(self._file, lines[text.count("\n", 0, found.start())].number)
            )

        converted = _PIECE.sub(replace, text).split("\n")
        return [lines[min(index, len(lines) - 1)].saying(line) for index, line in enumerate(converted)]

    def _piece(self, found: re.Match[str], place: Callable[[], Location]) -> str:
        if found["role"]:
            return self._role(found["role"], found["content"], place)
        if found["link"]:
            title, url = _title_and_target(found["link"])
            url = self._targets.get(url.removesuffix("_").lower(), re.sub(r"\s", "", url) if title else "")
            return f"[{title or found['link']}](<{url}>)" if url else found["link"]
        if found["label"]:
            # mkdocstrings writes a cross reference as `[text][name]` or `[name][]`.
            uid = self._scope.mentioned_uid(found["autoref"] or found["label"].strip("`"), by_ending=False)
            is_reference = "." in found["autoref"] or (not found["autoref"] and "`" in found["label"])
            return _link(found["label"], uid) if uid or is_reference else found[0]
        if found["code"]:
            return self._default_role(found["code"]) if found["ticks"] == "`" else found[0]
        if found["footnote"]:
            return f"<sup>{footnote_mark(found['footnote'])}</sup>"
        if found["target"] and found["target"].lower() in self._targets:
            return f"[{found['target']}](<{self._targets[found['target'].lower()]}>)"
        if found["special"] in _SPECIAL_NAMES:
            return f"`{found[0]}`"
        if found["tag"] and found["tag"] not in _HTML.split():
            # A browser would hide a placeholder such as `<name>`.
            return f"\\{found[0]}"
        return "" if found["escaped_space"] else found[0]

    def _role(self, role: str, content: str, place: Callable[[], Location]) -> str:
        title, target = _title_and_target(content)
        if role in _OBJECT_ROLES:
            return self._object_link(role, title, re.sub(r"\s", "", target), place)
        if role in _DOCUMENTS:
            name, url = _DOCUMENTS[role]
            number, mark, fragment = target.partition("#")
            return f"[{title or f'{name} {number}'}](<{url.format(number)}{mark}{fragment}>)"
        if role in _PROSE_ROLES:
            return title or target
        if role == "math":
            return f"${content.strip()}$"
        if role in ("sub", "sup", "kbd"):
            return f"<{role}>{content}</{role}>"
        return f"`{title or target}`"

    def _object_link(self, role: str, title: str, target: str, place: Callable[[], Location]) -> str:
        name = target.lstrip("~!").partition("(")[0]
        text = title or (name.rpartition(".")[2] if target.startswith("~") else name.removeprefix("."))
        if not title and (role in ("func", "meth") or target.endswith(")")):
            text += "()"
        if target.startswith("!") or not _DOTTED.fullmatch(name):
            return f"`{text}`"
        uid = self._scope.mentioned_uid(name)
        is_missing = self._scope.is_missing(name) if uid is None else False
        if is_missing:
            self._report(self._codes.invalid_docstring.at(place(), f"there is no `{name}` to link to"))
        elif is_missing is None:
            self._report(self._codes.docstring_slip.at(place(), f"`{name}` is not known here, so it is no link"))
        return _link(f"`{text}`", uid)

    def _default_role(self, code: str) -> str:
        """Link a name between single backticks, if it can only be meant as an object."""
        title, target = _title_and_target(code)
        if not _DOTTED.fullmatch(target) or (title and "." not in target):
            return f"`{code}`"
        name = target.lstrip("~").removesuffix("()")
        is_object_like = "." in name or name[0].isupper() or target.endswith("()")
        uid = self._scope.mentioned_uid(name, by_ending=False) if is_object_like else None
        if uid and not self._scope.is_own(uid) and "." not in name:
            uid = None
        text = title or (target.rpartition(".")[2] if target.startswith("~") and "." in target else target)
        return _link(f"`{text}`", uid)


def _title_and_target(content: str) -> tuple[str, str]:
    """Split `title <target>`. With no title, all is the target."""
    titled = _TITLED.fullmatch(content)
    return (titled[1] or titled[2], titled[2]) if titled else ("", content)


def _link(text: str, uid: str | None) -> str:
    return f"[{text}](xref:{quote(uid)})" if uid else text


def footnote_mark(label: str) -> str:
    return "†" if label[0] in "#*" else f"\\[{label}\\]"
