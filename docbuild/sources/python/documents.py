"""Make the documents of the reference: one for each module and class, and a TOC."""

import json
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from docbuild.plugins import Document, FindingSink, Location, SourceContext
from docbuild.sources.python.classes import sort_of
from docbuild.sources.python.declarations import is_type_alias
from docbuild.sources.python.describe import Describer, Model, Prose, Tools
from docbuild.sources.python.library import Library
from docbuild.sources.python.names import Names, xref
from docbuild.sources.python.settings import Codes, Package
from docbuild.sources.python.surface import Entry, Surface

# The lists of a page, each with the role that its members have in Sphinx.
_ROLES = {
    "functions": "function", "methods": "method", "properties": "property", "attributes": "attribute",
    "fields": "attribute", "data": "data", "typeAliases": "data",
}  # fmt: skip
# JSON is YAML, except that YAML does not take these characters as they are.
_NOT_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


def make_documents(
    packages: list[Package], context: SourceContext, codes: Codes, report: FindingSink
) -> Iterator[Document]:
    library = Library(packages, context, codes, report)
    surface = Surface(library, packages, codes, report)
    names = Names(library, surface, cache(context.inputs.is_external_uid))
    tools = Tools(names, codes, report, context.inputs.edit_url)
    pages = list(_pages(surface.roots))
    for entry, path in _paths(pages).items():
        yield _document(entry, path, tools)
    for dest in dict.fromkeys(root.package.dest for root in surface.roots):
        items = [_toc_item(root) for root in surface.roots if root.package.dest == dest]
        yield Document(posixpath.join(dest, "toc.yml"), _as_yaml(items))


def _pages(entries: list[Entry]) -> Iterator[Entry]:
    for entry in entries:
        if entry.has_page:
            yield entry
            yield from _pages(entry.members)


def _paths(pages: list[Entry]) -> dict[Entry, str]:
    """Name each file by its uid. Where `tern.client` and `tern.Client` would be one file, the module's differs."""
    paths = {}
    taken = {posixpath.join(entry.package.dest, "toc").lower() for entry in pages}
    for entry in sorted(pages, key=lambda entry: (entry.definition.kind, entry.uid)):
        stem = posixpath.join(entry.package.dest, entry.uid)
        while stem.lower() in taken:
            stem += f"-{entry.definition.kind}"
        taken.add(stem.lower())
        paths[entry] = f"{stem}.yml"
    return paths


def _in_order(entries: list[Entry]) -> list[Entry]:
    """Sort by name, with special methods last and modules first."""
    return sorted(
        entries,
        key=lambda entry: (entry.definition.kind != "module", entry.name.startswith("__"), entry.name.lower()),
    )


def _toc_item(entry: Entry) -> Model:
    item: Model = {"name": entry.name if entry.parent else entry.uid, "uid": entry.uid}
    if children := [_toc_item(member) for member in _in_order(entry.members) if member.has_page]:
        item["items"] = children
    if entry.parent is None:
        item["expanded"] = True
    return item


def _document(entry: Entry, path: str, tools: Tools) -> Document:
    definition = entry.definition
    describer = Describer(entry, tools)
    model = describer.subject()
    if definition.kind == "class":
        page_type = "PythonClass"
        model |= _of_class(entry, tools)
    else:
        page_type = "PythonPackage" if "package" in definition.labels else "PythonModule"
        model |= _of_module(entry)
    # The order of fields and of an enum's members means something.
    values = (
        [member for member in entry.members if member.definition.kind == "attribute"]
        if page_type == "PythonClass"
        else []
    )
    for member in dict.fromkeys([*values, *_in_order(entry.members)]):
        key = _list_for(member, model["objectKind"], tools.names.library)
        view = member.uid if member.has_page else describer.member(member) | {"pythonRole": _ROLES[key]}
        model.setdefault(key, []).append(view)
    origins = {"": Location(definition.file, definition.line)} if definition.file else {}
    text = _as_yaml(_plain_data(model, "", origins))
    return Document(path, f"### YamlMime:{page_type}\n{text}", origins)


def _of_class(entry: Entry, tools: Tools) -> Model:
    sort = sort_of(tools.names.library, entry.definition)
    by_base: dict[str, list[str]] = {}
    for member in _in_order(entry.inherited):
        by_base.setdefault(member.uid.rpartition(".")[0], []).append(xref(member.uid, member.name))
    module = entry.parent
    while module and module.definition.kind != "module":
        module = module.parent
    return {
        "objectKind": sort,
        "pythonRole": "exception" if sort == "exception" else "class",
        "module": module.uid if module else None,
        "derivedClasses": [subclass.uid for subclass in _in_order(entry.subclasses)],
        "inherited": [{"base": base, "members": members} for base, members in by_base.items()],
    }


def _of_module(entry: Entry) -> Model:
    exports = []
    for name, target in sorted(entry.exported.items(), key=lambda export: export[0].lower()):
        uid = target if isinstance(target, str) else target.uid
        exports.append({"name": xref(uid, name), "target": uid})
    return {
        "objectKind": "package" if "package" in entry.definition.labels else "module",
        "pythonRole": "module",
        "package": entry.parent.uid if entry.parent else None,
        "exports": exports,
    }


def _list_for(member: Entry, owner_kind: str, library: Library) -> str:
    """Name the list of its owner's page that a member belongs in."""
    definition = member.definition
    in_module = owner_kind in ("package", "module")
    if definition.kind == "module":
        return "packages" if "package" in definition.labels else "modules"
    if definition.kind == "class":
        return {"enum": "enums", "exception": "exceptionClasses"}.get(sort_of(library, definition), "classes")
    if definition.kind == "function":
        return "functions" if in_module else "methods"
    if definition.kind == "type alias" or (in_module and is_type_alias(definition)):
        return "typeAliases"
    if in_module:
        return "data"
    if definition.kind == "property":
        return "properties"
    return "fields" if owner_kind == "enum" and "set in init" not in definition.labels else "attributes"


def _plain_data(value: Any, pointer: str, origins: dict[str, Location]) -> Any:
    """Leave out what is empty, and turn prose into text. Where each line of it comes from goes into `origins`."""
    if isinstance(value, Prose):
        expected = None
        for number, line in enumerate(value.lines, 1):
            if line.number != expected:
                origins[pointer if number == 1 else f"{pointer}#{number}"] = Location(value.file, line.number)
            expected = line.number + 1
        return "\n".join(line.text for line in value.lines)
    if isinstance(value, dict):
        return {key: _plain_data(member, f"{pointer}/{key}", origins) for key, member in value.items() if member}
    if isinstance(value, list):
        items = [item for item in value if item]
        return [_plain_data(item, f"{pointer}/{index}", origins) for index, item in enumerate(items)]
    return value


def _as_yaml(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return _NOT_IN_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}", text) + "\n"
