"""Describe one object for a page: its declaration, its prose, its parameters and its results."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from docbuild.plugins import FindingSink, Location
from docbuild.sources.python.classes import constructor_of, deprecation_of
from docbuild.sources.python.declarations import (
    class_declaration,
    function_declarations,
    shown_parameters,
    value_declaration,
)
from docbuild.sources.python.docstrings import Item, parse_docstring, split_type
from docbuild.sources.python.lines import Line, lines_of
from docbuild.sources.python.markup import Markup, split_deprecation, split_summary
from docbuild.sources.python.model import Definition, Parameter, RawDocstring
from docbuild.sources.python.names import Names, Scope
from docbuild.sources.python.settings import Codes
from docbuild.sources.python.surface import Entry

Model = dict[str, Any]
_PARAMETER_KEYS = {"positional-only": "positionalOnlyParameters", "keyword-only": "keywordOnlyParameters"}


class Prose(NamedTuple):
    """Markdown in a model, which still knows the file and the lines that it was made from."""

    file: str
    lines: list[Line]

    def __bool__(self) -> bool:
        return bool(self.lines)


class Tools(Struct, frozen=True):
    names: Names
    codes: Codes
    report: FindingSink
    # Gives the URL of a line of a file at the project's git host, if that is known.
    source_url: Callable[[str, int], str | None]


class _Reading:
    """A docstring that is split into sections, with the means to convert their text."""

    def __init__(self, raw: RawDocstring | None, scope: Scope, heading_level: int, tools: Tools) -> None:
        self.docstring = parse_docstring(raw)
        self._scope = scope
        self._markup = Markup(raw or RawDocstring("", "", 0), scope, heading_level, tools.codes, tools.report)

    def prose(self, lines: list[Line]) -> Prose:
        return Prose(self.docstring.file, self._markup.convert(lines))

    def linked_type(self, item: Item) -> str:
        written = re.sub(r":[\w:]+:`(?:[^`<]*<)?!?([^`>]*)>?`", r"\1", item.type).replace("`", "")
        return self._scope.linked(re.sub(r"(^|,\s*)optional\.?$", "", written), in_prose=True)

    def named(self, *sections: str) -> dict[str, Item]:
        """Return the items of sections by name, without stars. One item may be for several, as in `x, y`."""
        items = [item for section in sections for item in self.docstring.items[section]]
        return {name.strip("* "): item for item in items for name in item.name.split(",")}

    def described(self, item: Item, linked_type: str = "") -> Model:
        return {
            "name": item.name,
            "type": linked_type or self.linked_type(item),
            "description": self.prose(item.text),
        }


class Describer:
    """Describes the object of one page, and its members."""

    def __init__(self, page: Entry, tools: Tools) -> None:
        self._page = page
        self._tools = tools
        self._library = tools.names.library
        self._cls = page if page.definition.kind == "class" else None
        self._own = self._read(page.definition, page.definition.docstring, heading_level=2)
        self._constructor = constructor_of(self._library, page.definition) if self._cls else None
        self._of_constructor = (
            self._read(self._constructor, self._constructor.docstring) if self._constructor else None
        )
        # What the docstrings of the page's own object say of its attributes.
        self._attribute_items: dict[str, tuple[_Reading, Item]] = {}
        for reading in filter(None, (self._of_constructor, self._own)):
            self._attribute_items |= {name: (reading, item) for name, item in reading.named("attributes").items()}

    def _scope(self, definition: Definition) -> Scope:
        return Scope(self._tools.names, definition, self._cls)

    def _read(self, definition: Definition, docstring: RawDocstring | None, heading_level: int = 4) -> _Reading:
        return _Reading(docstring, self._scope(definition), heading_level, self._tools)

    def subject(self) -> Model:
        """Describe the module or class itself."""
        definition = self._page.definition
        model = self._common(self._page, self._own, self._parameters_of(self._constructor))
        if self._cls:
            model["declarations"] = [class_declaration(self._page.name, definition, self._scope(definition))]
        if self._constructor and self._of_constructor:
            model["constructor"] = self._describe_constructor(self._constructor, self._of_constructor)
        else:
            model["parameters"] = [
                self._own.described(item) for item in self._items(self._own, "parameters", "keywords")
            ]
        shown = {member.name for member in (*self._page.members, *self._page.inherited)}
        model["variables"] = [
            reading.described(item) | {"name": name}
            for name, (reading, item) in self._attribute_items.items()
            if name not in shown
        ]
        return model | self._results(self._own, "")

    def _describe_constructor(self, function: Definition, reading: _Reading) -> Model:
        scope = self._scope(function)
        summary, description = self._summary_and_rest(reading, reading.docstring.prose)
        model = {
            "declarations": function_declarations(self._page.name, function, scope, is_method=True),
            "summary": summary,
            "desc": description,
            "examples": [reading.prose(example) for example in reading.docstring.examples],
            "remarks": reading.prose(reading.docstring.remarks),
        }
        # The parameters may be described in the docstring of the class, or in that of `__init__`.
        return model | self._parameters(function, [self._own, reading]) | self._results(reading, "")

    def member(self, entry: Entry) -> Model:
        """Describe a function, a method, a property, an attribute or a type alias."""
        definition = entry.definition
        scope = self._scope(definition)
        reading = self._read(definition, definition.docstring or self._inherited_docstring(entry.name))
        if definition.signature and definition.kind == "function":
            model = self._common(entry, reading, self._parameters_of(definition))
            model["declarations"] = function_declarations(entry.name, definition, scope, is_method=bool(self._cls))
            model |= self._parameters(definition, [reading])
            model |= self._results(
                reading, "" if definition.overloads else scope.linked(definition.signature.returns)
            )
        else:
            linked_type = self._type_of_value(entry, reading)
            model = self._common(entry, reading, []) | self._results(reading, linked_type)
            model["declarations"] = [value_declaration(entry.name, definition, linked_type, scope)]
            model["readOnly"] = definition.kind == "property" and "writable" not in definition.labels
        if not model["summary"] and not model["desc"] and entry.name in self._attribute_items:
            source, item = self._attribute_items[entry.name]
            model["summary"], model["desc"] = self._summary_and_rest(source, item.text)
        return model

    def _inherited_docstring(self, name: str) -> RawDocstring | None:
        bases = self._library.ancestors(self._cls.definition) if self._cls else []
        return next(filter(None, (base.members[name].docstring for base in bases if name in base.members)), None)

    def _type_of_value(self, entry: Entry, reading: _Reading) -> str:
        """Take the type from the annotation, or else from a docstring, or else from the constructor's parameter."""
        definition = entry.definition
        in_docstring = split_type(reading.docstring)
        if definition.annotation:
            return self._scope(definition).linked(definition.annotation)
        sources = [(reading, item) for item in (Item("", in_docstring, [], 0), *self._items(reading, "returns"))]
        sources += [(reading, item) for item in self._items(reading, "parameters") if not item.name]
        if entry.name in self._attribute_items:
            sources.append(self._attribute_items[entry.name])
        for source, item in sources:
            if item.type:
                return source.linked_type(item)
        for parameter in self._parameters_of(self._constructor):
            if self._constructor and "set in init" in definition.labels and parameter.name == definition.value:
                return self._scope(self._constructor).linked(parameter.annotation)
        return ""

    def _common(self, entry: Entry, reading: _Reading, parameters: list[Parameter]) -> Model:
        definition = entry.definition
        docstring = reading.docstring
        notice, prose = split_deprecation(docstring.prose, [parameter.name for parameter in parameters])
        summary, description = self._summary_and_rest(reading, prose)
        model: Model = {
            "uid": entry.uid,
            "name": entry.uid if definition.kind == "module" else entry.name,
            "fullName": entry.uid,
            "aliases": entry.aliases,
            "sourceUrl": self._tools.source_url(definition.file, definition.line) if definition.file else None,
            "summary": summary,
            "desc": description,
            "examples": [reading.prose(example) for example in docstring.examples],
            "remarks": reading.prose(docstring.remarks),
            "typeParameters": [reading.described(item) for item in docstring.items["typeParameters"]],
            "related": [
                reading.described(item, self._related(definition, item)) for item in docstring.items["see also"]
            ],
        }
        message = deprecation_of(definition)
        model["isDeprecated"] = notice is not None or message is not None
        if notice:
            model["deprecation"] = reading.prose(notice)
        elif message:
            model["deprecation"] = reading.prose(lines_of(message, definition.line))._replace(file=definition.file)
        return model

    def _related(self, definition: Definition, item: Item) -> str:
        names = re.sub(r":[\w:]+:|[`~]", "", item.type).split(",")
        scope = self._scope(definition)
        return ", ".join(scope.linked_mention(name.strip()) for name in names if name.strip())

    def _summary_and_rest(self, reading: _Reading, lines: list[Line]) -> tuple[Prose, Prose]:
        prose = reading.prose(lines)
        summary, rest = split_summary(prose.lines)
        return Prose(prose.file, summary), Prose(prose.file, rest)

    def _items(self, reading: _Reading, *sections: str) -> list[Item]:
        return [item for section in sections for item in reading.docstring.items[section]]

    def _parameters_of(self, function: Definition | None) -> list[Parameter]:
        if function is None or function.signature is None:
            return []
        by_name: dict[str, Parameter] = {}
        for signature in (function.signature, *function.overloads):
            for parameter in shown_parameters(function, signature, is_method=bool(self._cls)):
                # In a stub, only the overloads have types. They differ, so none of them is the parameter's.
                is_own = signature is function.signature and signature not in function.overloads
                by_name.setdefault(parameter.name, parameter if is_own else replace(parameter, annotation=""))
        return list(by_name.values())

    def _parameters(self, function: Definition, readings: list[_Reading]) -> Model:
        """List the parameters, if a docstring describes any. Otherwise the declaration has said all."""
        documented = {
            name: (reading, item)
            for reading in readings
            for name, item in reading.named("parameters", "keywords").items()
        }
        if not documented:
            return {}
        scope = self._scope(function)
        parameters = self._parameters_of(function)
        model: Model = {}
        for parameter in parameters:
            view = {"type": scope.linked(parameter.annotation)}
            if parameter.name in documented:
                reading, item = documented.pop(parameter.name)
                view = reading.described(item, view["type"])
            view |= {"name": parameter.starred_name, "defaultValue": parameter.default[:120]}
            model.setdefault(_PARAMETER_KEYS.get(parameter.kind, "parameters"), []).append(view)
        takes_any = any("variadic" in parameter.kind for parameter in parameters)
        # A docstring that a method takes from its base is checked there.
        is_own = function.docstring is not None or function.name in ("__init__", "__new__")
        for name, (reading, item) in documented.items():
            if name and is_own and not takes_any and name not in ("self", "cls"):
                message = f"the docstring describes `{name}`, which is no parameter of `{function.path}`"
                self._tools.report(
                    self._tools.codes.invalid_docstring.at(Location(reading.docstring.file, item.line), message)
                )
            key = "keywordOnlyParameters" if takes_any and name else "parameters"
            model.setdefault(key, []).append(reading.described(item) | {"name": name})
        return model

    def _results(self, reading: _Reading, linked_return_type: str) -> Model:
        items = reading.docstring.items
        # Several items describe the parts of a tuple.
        whole_type = linked_return_type if len(items["returns"]) == 1 else ""
        returns = [reading.described(item, whole_type) for item in items["returns"] if item.text or not whole_type]
        others = {"yields": "yields", "receives": "receives", "exceptions": "raises", "warnings": "warns"}
        return {"returns": returns} | {
            key: [reading.described(item) for item in items[section]] for key, section in others.items()
        }
