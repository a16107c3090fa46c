"""Make the ManagedReference model of each type and namespace."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from docbuild.diagnostics import codes
from docbuild.plugins import FindingSink, Inputs, Location
from docbuild.sources.csharp.comments.documentation import Documentation
from docbuild.sources.csharp.output.catalog import Catalog, DocumentedType, Namespace
from docbuild.sources.csharp.output.declarations import Declarations
from docbuild.sources.csharp.output.filters import Filter, Rule
from docbuild.sources.csharp.output.names import Names, Style
from docbuild.sources.csharp.output.prose import Item, Prose
from docbuild.sources.csharp.output.references import Reference, References, three_names
from docbuild.sources.csharp.output.relations import Relations
from docbuild.sources.csharp.output.uids import Uids
from docbuild.sources.csharp.semantics.attributes import AppliedAttribute, Value
from docbuild.sources.csharp.semantics.constants import Constants
from docbuild.sources.csharp.semantics.hierarchy import Hierarchy, MemberOf
from docbuild.sources.csharp.semantics.index import TypeIndex
from docbuild.sources.csharp.semantics.symbols import Member, Symbol, TypeSymbol, delegate_signature
from docbuild.sources.csharp.semantics.types import keyword_of
from docbuild.sources.csharp.settings import Settings
from docbuild.sources.csharp.syntax.model import Kind

_HAVE_OVERLOADS = (Kind.CONSTRUCTOR, Kind.METHOD, Kind.OPERATOR, Kind.PROPERTY)


@dataclass
class ApiPage:
    """A type with its members, or a namespace."""

    items: list[Item] = field(default_factory=list)
    references: dict[str, Reference] = field(default_factory=dict)
    # Where its parts are in the C#, by JSON pointer.
    origins: dict[str, Location] = field(default_factory=dict)


class Pages:
    """Makes the pages of one entry of `metadata`."""

    def __init__(
        self,
        settings: Settings,
        rules: tuple[list[Rule], list[Rule]],
        index: TypeIndex,
        inputs: Inputs,
        report: FindingSink,
    ) -> None:
        self._settings = settings
        self._report = report
        self._remote_file = cache(inputs.remote_file)
        self._constants = constants = Constants()
        hierarchy = Hierarchy()
        self._uids = Uids(settings.global_namespace_id)
        self._filter = Filter(settings, rules, self._uids, constants)
        self.names = Names(settings.use_clr_type_names)
        nests = settings.namespace_layout == "nested"
        self.catalog = Catalog(index, hierarchy, self._filter, self._uids, nests, report)
        self.references = References(self._uids, self.names, self.catalog)
        self.documentation = Documentation(index, hierarchy, inputs, report)
        self._prose = Prose(self.documentation, self.references, settings.code_source_base_path, inputs, report)
        self._relations = Relations(hierarchy, self._filter, self.catalog, self.references)
        self._declarations = Declarations(
            self.names,
            hierarchy,
            constants,
            self._filter,
            settings.include_private_members,
            self.references.add_type,
        )

    def all(self) -> Iterator[ApiPage]:
        """Yield the pages of the types, and then those of the namespaces."""
        for documented in self.catalog.types.values():
            yield self._type_page(documented)
        for namespace in self.catalog.namespaces.values():
            yield self._namespace_page(namespace)

    def _namespace_page(self, namespace: Namespace) -> ApiPage:
        uid = namespace.uid
        children = [self.references.add_namespace(inner.uid) for inner in namespace.namespaces]
        children += [self.references.add_type(documented.symbol.as_type) for documented in namespace.types]
        item: Item = {"uid": uid, "commentId": f"N:{uid}", "id": namespace.label}
        if namespace.parent:
            item["parent"] = self.references.add_namespace(namespace.parent)
        item["children"] = sorted(children)
        item |= {"langs": ["csharp"], **three_names(lambda style: uid), "type": Kind.NAMESPACE.value}
        assemblies = sorted({name for documented in namespace.types for name in documented.assemblies})
        if assemblies:
            item["assemblies"] = assemblies
        return ApiPage([item], self.references.take())

    def _type_page(self, documented: DocumentedType) -> ApiPage:
        symbol = documented.symbol
        page = ApiPage(origins={"": symbol.location})
        children = sorted(documented.members)
        if symbol.kind is Kind.ENUM and self._settings.enum_sort_order == "declaringorder":
            children = list(documented.members)

        item = self._add_item(page, symbol, documented)
        item["children"] = children
        item |= self._relations.of_type(documented)
        for member in documented.members.values():
            item = self._add_item(page, member, documented)
            if member.kind in _HAVE_OVERLOADS:
                item["overload"] = self.references.add_overload(member)
            item |= self._relations.of_member(member)
        page.references = self.references.take()
        return page

    def _add_item(self, page: ApiPage, symbol: Symbol, documented: DocumentedType) -> Item:
        """Add the item of a type or a member to a page, with the fields that all items have."""
        uid = self._uids.of(symbol)
        namespace = self.references.add_namespace(self._uids.namespace_of(documented.symbol))
        parent = namespace if isinstance(symbol, TypeSymbol) else documented.uid
        item: Item = {"uid": uid, "commentId": self._uids.comment_id(symbol), "id": uid[len(parent) + 1 :]}
        item |= {"parent": parent, "langs": ["csharp"], **self._names_of(symbol), "type": symbol.kind.value}
        if not self._settings.disable_git_features and "extern" not in symbol.modifiers:
            item["source"] = self._source(symbol)
        if documented.assemblies:
            item["assemblies"] = documented.assemblies
        item["namespace"] = namespace
        item["syntax"] = self._syntax(symbol)
        attributes = [self._attribute(attribute) for attribute in self._filter.attributes(symbol)]
        if attributes:
            item["attributes"] = attributes

        pointer = f"/items/{len(page.items)}"
        page.items.append(item)
        page.origins[pointer] = symbol.location
        try:
            for below, location in self._prose.add_to(item, symbol).items():
                page.origins[pointer + below] = location
        except RecursionError:
            self._report(codes.INVALID_XML_COMMENT.at(symbol.location, "this comment is nested too deeply to read"))
        return item

    def _names_of(self, symbol: Symbol) -> Item:
        if isinstance(symbol, Member):
            bound = MemberOf(symbol, symbol.owner.as_type)
            return three_names(lambda style: self.names.of_member(bound, style))
        name = self.names.of_type(symbol.as_type, Style.WITH_OUTER_TYPES)
        return {"name": name, "nameWithType": name, "fullName": self.names.of_type(symbol.as_type, Style.FULL)}

    def _source(self, symbol: Symbol) -> Item:
        location = symbol.location
        source: Item = {}
        remote_file = self._remote_file(location.file)
        if remote_file:
            repository, path = remote_file
            branch = repository.ref.removeprefix("refs/heads/").removeprefix("refs/tags/")
            source["remote"] = {"path": path, "branch": branch, "repo": repository.remote}
        return source | {"id": symbol.name.replace("#", "."), "path": location.file, "startLine": location.line - 1}

    def _syntax(self, symbol: Symbol) -> Item:
        syntax: Item = {"content": self._declarations.of(symbol)}
        signature = symbol if isinstance(symbol, Member) else None
        if isinstance(symbol, TypeSymbol) and symbol.kind is Kind.DELEGATE:
            signature = delegate_signature(symbol)
        if signature and (signature.parameters or signature.kind is Kind.PROPERTY):
            syntax["parameters"] = [
                {"id": parameter.name, "type": self.references.add_type(type_)}
                for parameter, type_ in zip(signature.parameters, signature.parameter_types, strict=True)
            ]
        declaration = symbol.declaration if isinstance(symbol, Member) else symbol.parts[0].declaration
        if declaration.type_parameters:
            syntax["typeParameters"] = [{"id": parameter.name} for parameter in declaration.type_parameters]
        if signature:
            result = signature.owner.as_type if signature.owner.kind is Kind.ENUM else signature.type
            if result and keyword_of(result) != "void":
                syntax["return"] = {"type": self.references.add_type(result)}
        return syntax

    def _attribute(self, attribute: AppliedAttribute) -> Item:
        described: Item = {"type": self.references.add_type(attribute.type)}
        if attribute.constructor:
            described["ctor"] = self._uids.of(attribute.constructor)
        described["arguments"] = [self._argument(value) for value in attribute.arguments]
        if attribute.properties:
            described["namedArguments"] = [
                {"name": name, **self._argument(value)} for name, value in attribute.properties.items()
            ]
        return described

    def _argument(self, value: Value) -> dict[str, Any]:
        described: Item = {"type": self.references.add_type(value.target)} if value.target else {}
        constant = self._constants.evaluate(*value)
        is_plain = constant and (type(constant.value) in (int, bool) or constant.keyword == "string")
        return described | {
            "value": constant.value if constant and is_plain else self._declarations.values.of(value)
        }
