"""Find the uid that a name in a signature or in a docstring stands for."""

import builtins
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, lru_cache
from html import escape
from urllib.parse import quote

from docbuild.sources.python.library import Library, Resolved
from docbuild.sources.python.model import Definition
from docbuild.sources.python.surface import Entry, Surface

_TOKEN = re.compile(
    r"""(?P<string>[bfr]{0,2}(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"))"""
    r"|(?P<name>(?<![\w.])~?[^\W\d]\w*(?:\.[^\W\d]\w*)*)(?P<keyword>=(?!=))?|(?P<bracket>[\[\]])"
)
# Within these, a string is a value and not the name of a type.
_HOLD_VALUES = ("Literal", "Annotated")


class Names:
    """Looks names up for the whole reference."""

    def __init__(self, library: Library, surface: Surface, is_external: Callable[[str], bool]) -> None:
        self.library = library
        self.surface = surface
        self._is_external = is_external
        # A few types make up most annotations.
        self._found: dict[tuple[tuple[str, ...], str], Resolved] = {}
        self._by_last_step: dict[str, list[str]] = defaultdict(list)
        for name in surface.by_name:
            self._by_last_step[name.rpartition(".")[2]].append(name)

    def in_modules(self, modules: tuple[str, ...], name: str) -> Resolved:
        """Look up a name in the first of these modules that has it."""
        if (modules, name) not in self._found:
            meanings = (self.library.resolve_in(module, name) for module in modules)
            self._found[modules, name] = next(filter(None, meanings), None)
        return self._found[modules, name]

    def uid_of(self, found: Resolved) -> str | None:
        if isinstance(found, Definition):
            home = self.surface.homes.get(found)
            return home.uid if home else None
        return self.external_uid(found) if found else None

    def external_uid(self, name: str) -> str | None:
        """Return a name of another project, if an xref map has it."""
        # Python's own inventory has only the public homes of these.
        names = (name, re.sub(r"^typing_extensions\.", "typing.", name), name.removeprefix("builtins."))
        return next((known for known in dict.fromkeys(names) if self._is_external(known)), None)

    def by_ending(self, name: str) -> str | None:
        """Find the one public object whose dotted name ends with `name`."""
        candidates = self._by_last_step.get(name.rpartition(".")[2], ())
        entries = {self.surface.by_name[full] for full in candidates if full.endswith(f".{name}")}
        pages = [entry for entry in entries if entry.has_page]
        found = pages if len(pages) == 1 else list(entries)
        return found[0].uid if len(found) == 1 else None


class Scope:
    """Looks names up as they are meant in one definition. `cls` is the class that it is, or is a member of."""

    def __init__(self, names: Names, definition: Definition, cls: Entry | None) -> None:
        self._names = names
        self._library = names.library
        self._definition = definition
        self._cls = cls

    def _in_module(self, name: str) -> Resolved:
        return self._names.in_modules(self._modules, name)

    @cached_property
    def _modules(self) -> tuple[str, ...]:
        """The modules whose names the definition can use. That of a stub may not be the one with the docstring."""
        path = self._definition.path
        while "." in path and not self._library.has_module(path):
            path = path.rpartition(".")[0]
        return tuple(dict.fromkeys((self._definition.scope, path)))

    def type_uid(self, name: str) -> str | None:
        """Look up a name in an annotation or a value."""
        first = name.partition(".")[0]
        # A method or a field may be named as a type is, such as `list` or `date`.
        own = self._library.attribute(self._cls.definition, first) if self._cls else None
        if self._cls and isinstance(own, Definition) and own.kind in ("class", "type alias"):
            return self._names.uid_of(self._library.descend(self._cls.definition, name.split(".")))
        if found := self._in_module(name):
            return self._names.uid_of(found)
        return self._names.external_uid(name) if hasattr(builtins, first) else None

    def mentioned_uid(self, name: str, *, by_ending: bool = True) -> str | None:
        """Look up a name in prose. As in Sphinx, the nearest meaning wins, and the name need not be imported."""
        by_name = self._names.surface.by_name
        name = name.removeprefix(".")
        if self._cls and f"{self._cls.uid}.{name}" in by_name:
            return by_name[f"{self._cls.uid}.{name}"].uid
        if name in by_name:
            return by_name[name].uid
        found = self._names.uid_of(self._in_module(name)) or self._names.uid_of(self._library.resolve(name))
        if found or not by_ending or hasattr(builtins, name):
            return found
        return self._names.by_ending(name)

    def linked_mention(self, name: str) -> str:
        uid = self.mentioned_uid(name)
        return xref(uid, name) if uid else plain(name)

    def is_own(self, uid: str) -> bool:
        return uid in self._names.surface.by_name

    def is_missing(self, name: str) -> bool | None:
        """Tell whether a name that has no uid is one of ours that does not exist. None if that cannot be told."""
        steps = name.removeprefix(".").split(".")
        found = self._in_module(".".join(steps)) or hasattr(builtins, steps[0])
        if found or (self._cls and self._library.descend(self._cls.definition, steps)):
            return False
        owner = self._in_module(".".join(steps[:-1])) or self._library.resolve(".".join(steps[:-1]))
        if not isinstance(owner, Definition):
            if not self._library.has_module(steps[0]):
                return None if len(steps) == 1 else False
            return self._library.resolve(".".join(steps)) is None
        # It may have the name from a base in another project, or from `__getattr__`.
        is_open = "__getattr__" in owner.members or (owner.kind != "module" and self._library.foreign_bases(owner))
        return not is_open and self._library.attribute(owner, steps[-1]) is None

    def linked(self, source: str, *, is_type: bool = True, in_prose: bool = False) -> str:
        """Write an expression as text in which each known name is a cross reference.

        In a type, a string is a forward reference. A type `in_prose` comes from a docstring.
        """
        pieces = []
        position = 0
        # For each open bracket, whether strings in it are values.
        holds_values = [not is_type or in_prose]
        last_name = ""
        for token in _TOKEN.finditer(source):
            pieces.append(plain(source[position : token.start()]))
            position = token.end()
            if token["name"] and not token["keyword"]:
                last_name = token["name"].rpartition(".")[2]
                pieces.append(self._linked_name(token["name"], in_prose))
            elif token["string"] and not holds_values[-1] and not token[0][0].isalpha():
                pieces.append(self.linked(token[0][1:-1]))
            else:
                pieces.append(plain(token[0]))
                if token[0] == "[":
                    holds_values.append(holds_values[-1] or last_name in _HOLD_VALUES)
                elif token[0] == "]" and len(holds_values) > 1:
                    holds_values.pop()
        return "".join(pieces) + plain(source[position:])

    def _linked_name(self, written: str, in_prose: bool) -> str:
        name = written.removeprefix("~")
        uid = self.type_uid(name)
        if uid is None and in_prose and ("." in name or name[0].isupper()):
            uid = self.mentioned_uid(name)
        is_shortened = (in_prose and written != name) or re.match(r"(t|_?typing|typing_extensions)\.\w+$", name)
        text = name.rpartition(".")[2] if is_shortened else written
        return xref(uid, text) if uid else text


@lru_cache(maxsize=1024)
def xref(uid: str, text: str) -> str:
    return f"<xref:{quote(uid)}?text={quote(text)}>"


def plain(text: str) -> str:
    """Escape text for a declaration, where `**` would start bold text."""
    return escape(text, quote=False).replace("*", "&#42;")
