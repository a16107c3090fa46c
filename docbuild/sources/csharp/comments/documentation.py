"""Get the XML of a symbol's comment, with `include`, `inheritdoc` and `cref` resolved."""

import posixpath
import re
from collections.abc import Iterator
from copy import deepcopy
from xml.etree.ElementTree import Element

from docbuild.diagnostics import codes
from docbuild.plugins import FindingError, FindingSink, Inputs, Location
from docbuild.sources.csharp.comments.crefs import Crefs, Target, Unresolved
from docbuild.sources.csharp.comments.nodes import Node, children_of, replace_elements, select
from docbuild.sources.csharp.projects.paths import resolve
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy
from docbuild.sources.csharp.semantics.index import TypeIndex
from docbuild.sources.csharp.semantics.scopes import Scope
from docbuild.sources.csharp.semantics.symbols import POSITIONAL, Member, Origin, Symbol, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType, TypeParameterType
from docbuild.sources.csharp.syntax.model import Comment, Kind
from docbuild.sources.csharp.xml_text import location_of, parse_xml

# The attribute that numbers what an element's `cref` names. No XML name looks like it.
_TARGET = " target"
# Inherited comments that each inherit twice would double with every step.
_MAX_ELEMENTS = 5000


class Documentation:
    """Reads each symbol's comment once, and reports its faults."""

    def __init__(self, index: TypeIndex, hierarchy: Hierarchy, inputs: Inputs, report: FindingSink) -> None:
        self._crefs = Crefs(index)
        self._hierarchy = hierarchy
        self._inputs = inputs
        self._report = report
        self._comments: dict[Symbol, Element] = {}
        self._included_files: dict[str, Element] = {}
        self._targets: list[Target] = []
        # The `cref`s that name nothing known, and may be a package's.
        self.unresolved: set[str] = set()

    def of(self, symbol: Symbol) -> Element:
        """Return an element that holds the tags of a symbol's comment. It must not be changed."""
        if symbol not in self._comments:
            # Comments that inherit in a circle end with this empty one.
            self._comments[symbol] = Element("doc")
            self._comments[symbol] = self._read(symbol)
        return self._comments[symbol]

    def target_of(self, element: Element) -> Target | None:
        """Return what an element's `cref` names."""
        number = element.get(_TARGET)
        return None if number is None else self._targets[int(number)]

    def _read(self, symbol: Symbol) -> Element:
        root = Element("doc")
        if isinstance(symbol, Member) and POSITIONAL in symbol.modifiers:
            for parameter in self.of(symbol.owner).findall("param"):
                if parameter.get("name") == symbol.name:
                    root.append(deepcopy(parameter))
                    root[-1].tag = "summary"
            return root
        comments = list(comments_of(symbol))
        for comment, scope in comments:
            root.extend(self._parse(comment, scope))
        if not comments and isinstance(symbol, Member) and symbol.kind is not Kind.CONSTRUCTOR:
            root.append(Element("inheritdoc"))
        if root.find(".//inheritdoc") is not None:
            # A tag that the comment has itself comes first, and so wins over an inherited one.
            root[:] = sorted(root, key=lambda element: element.tag == "inheritdoc")
            replace_elements(root, "inheritdoc", lambda element, path: self._inherit(symbol, element, path))
        return root

    def _parse(self, comment: Comment, scope: Scope) -> list[Element]:
        try:
            start = Location(scope.file.path, comment.line)
            root = parse_xml(f"<doc>{comment.text}</doc>", start, codes.INVALID_XML_COMMENT)
        except FindingError as error:
            self._report(error.finding)
            return []
        if "<include" in comment.text:
            replace_elements(root, "include", lambda element, _: self._include(element))
        for element in root.iter():
            if "cref" in element.attrib:
                self._resolve_cref(element, scope)
        return list(root)

    def _resolve_cref(self, element: Element, scope: Scope) -> None:
        cref = element.attrib["cref"]
        if re.match(r"https?://", cref):
            element.attrib["href"] = element.attrib.pop("cref")
            return
        target = self._crefs.resolve(cref, scope)
        if not isinstance(target, Unresolved):
            self._set_target(element, target)
        elif target.is_fault:
            self._report(codes.INVALID_CREF.at(location_of(element), f"nothing is named `{cref}` here"))
        else:
            self.unresolved.add(cref)

    def _set_target(self, element: Element, target: Target) -> None:
        element.set(_TARGET, str(len(self._targets)))
        self._targets.append(target)

    def _include(self, element: Element) -> list[Node]:
        location = location_of(element)
        path = resolve(posixpath.dirname(location.file), element.get("file", ""))
        try:
            if path not in self._included_files:
                text = self._inputs.read_text(path, self._report, location)
                if text is None:
                    raise codes.INVALID_XML_COMMENT.exception(location, f"there is no file `{path}` to include")
                self._included_files[path] = parse_xml(text, Location(path, 1), codes.INVALID_XML_COMMENT)
        except FindingError as error:
            self._report(error.finding)
            return []
        document = Element("document")
        document.append(self._included_files[path])
        nodes = select(document, element.get("path", ""))
        if not nodes:
            self._report(codes.INVALID_XML_COMMENT.at(location, f"this `path` selects nothing in `{path}`"))
        return deepcopy(nodes)

    def _inherit(self, symbol: Symbol, element: Element, ancestors: list[Element]) -> list[Node]:
        """Return what takes the place of an `inheritdoc`. Within a tag, that is the content of the same tag."""
        source, container = self._source_of(symbol, element)
        if source is None:
            return []
        inherited = self.of(source)
        if sum(1 for _ in inherited.iter()) > _MAX_ELEMENTS:
            return []
        path = element.get("path", "")
        if path:
            nodes = select(inherited, re.sub(r"^/(?:\*|doc|member)(?=/)", "", path))
            if ancestors and len(nodes) == 1 and isinstance(nodes[0], Element):
                nodes = _unwrapped(nodes[0], inherited)
        else:
            nodes = _content_at(inherited, ancestors)
        nodes = deepcopy(nodes)
        if container:
            self._name_type_arguments(nodes, container)
        return nodes

    def _source_of(self, symbol: Symbol, element: Element) -> tuple[Symbol | None, NamedType | None]:
        """Return the symbol to inherit from, and the type through which it is inherited."""
        if "cref" in element.attrib:
            target = self.target_of(element)
            return None if isinstance(target, str) else target, None
        candidates: list[tuple[Symbol, NamedType]] = []
        if isinstance(symbol, TypeSymbol):
            candidates += [(base.symbol, base) for base in (symbol.base, *symbol.interfaces) if base]
        else:
            # A constructor, or a member that hides another, has no `override` to say so.
            may_hide = symbol.declaration.comment is not None
            in_base = self._hierarchy.in_base_class(symbol) if may_hide else self._hierarchy.overridden(symbol)
            candidates += filter(None, [in_base, *self._hierarchy.implemented(symbol)])
            if may_hide and symbol.owner.kind is Kind.INTERFACE:
                candidates += self._hierarchy.in_base_interfaces(symbol)
        for candidate, container in candidates:
            if container.symbol.origin is Origin.SOURCE and len(self.of(candidate)):
                return candidate, container
        return None, None

    def _name_type_arguments(self, nodes: list[Node], container: NamedType) -> None:
        """Turn a `typeparamref` to the base's type parameter into what the derived type has put in its place."""
        parameters = container.symbol.as_type.arguments
        arguments = {
            parameter.name: argument
            for parameter, argument in zip(parameters, container.arguments, strict=False)
            if isinstance(parameter, TypeParameterType)
        }
        for node in nodes:
            for reference in () if isinstance(node, str) else node.iter("typeparamref"):
                argument = arguments.get(reference.get("name", ""))
                if isinstance(argument, TypeParameterType):
                    reference.set("name", argument.name)
                elif isinstance(argument, NamedType):
                    reference.tag = "see"
                    self._set_target(reference, argument.symbol)


def comments_of(symbol: Symbol) -> Iterator[tuple[Comment, Scope]]:
    """Yield the comments on a symbol's declarations, each with the scope of its `cref`s."""
    if isinstance(symbol, Member):
        if symbol.declaration.comment:
            yield symbol.declaration.comment, symbol.scope
        return
    for declaration, scope in symbol.parts:
        if declaration.comment:
            yield declaration.comment, scope.within_type(symbol)


def _unwrapped(selected: Element, comment: Element) -> list[Node]:
    """Within a tag, a whole section such as `summary` stands for its content."""
    return children_of(selected) if selected in list(comment) else [selected]


def _content_at(comment: Element, ancestors: list[Element]) -> list[Node]:
    holder = comment
    for ancestor in ancestors[:1]:
        same = [section for section in comment.findall(ancestor.tag) if section.get("name") == ancestor.get("name")]
        if not same:
            return []
        holder = same[0]
    return children_of(holder)
