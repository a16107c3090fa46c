"""Make the `references` of an API file, which give a name and a URL to each uid that it uses."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

from msgspec.structs import replace

from docbuild.links.uids import anchor_of
from docbuild.sources.csharp.comments.crefs import Target
from docbuild.sources.csharp.output.catalog import Catalog
from docbuild.sources.csharp.output.names import Names, Style
from docbuild.sources.csharp.output.uids import Uids, is_definition
from docbuild.sources.csharp.semantics.hierarchy import MemberOf
from docbuild.sources.csharp.semantics.symbols import Member, Origin, Symbol, TypeSymbol
from docbuild.sources.csharp.semantics.types import ArrayType, NamedType, Type, TypeParameterType
from docbuild.sources.csharp.syntax.model import Kind

Reference = dict[str, Any]

_LEARN_URL = "https://learn.microsoft.com/dotnet/api/"
_DOCUMENTED_BY_MICROSOFT = re.compile(r"System\b(?!\.Reactive|\.IO\.Abstractions)|Microsoft\.(?!Xna\.)")
_ANCHOR_CHARACTERS = str.maketrans(
    {".": "-", ",": "-", "`": "-", "#": "-", "{": "((", "}": "))", "[": "(", "]": ")"}
)


class References:
    """Collects the references of the page that is being made. Each method returns the uid that it has added."""

    def __init__(self, uids: Uids, names: Names, catalog: Catalog) -> None:
        self._uids = uids
        self._names = names
        self._catalog = catalog
        self._page: dict[str, Reference] = {}
        self._of_type = cache(self._type_references)
        self._of_member = cache(self._member_reference)
        self._of_extension = cache(self._extension_reference)
        # The types that the pages name and that no source, table or xref map has.
        self.uncertain_types: set[TypeSymbol] = set()

    def take(self) -> dict[str, Reference]:
        """Return the references of the page by uid, and start the next page."""
        page = self._page
        self._page = {}
        return page

    def _add(self, reference: Reference) -> str:
        uid: str = reference["uid"]
        self._page.setdefault(uid, reference)
        return uid

    def add_type(self, type_: Type) -> str:
        reference, *definitions = self._of_type(type_)
        for definition in definitions:
            self._add(definition)
        return self._add(reference)

    def add_member(self, bound: MemberOf) -> str:
        return self._add(self._of_member(bound))

    def add_extension(self, method: Member, receiver: NamedType) -> str:
        return self._add(self._of_extension(method, receiver))

    def add_overload(self, member: Member) -> str:
        uid = self._uids.of_overload(member)
        bound = MemberOf(member, member.owner.as_type)
        reference = {"uid": uid, "commentId": f"Overload:{uid[:-1]}", **self._link(member)}
        return self._add(reference | three_names(lambda style: self._names.stem(bound, style)))

    def add_namespace(self, name: str) -> str:
        reference: Reference = {"uid": name, "commentId": f"N:{name}"}
        if name in self._catalog.namespaces:
            reference["href"] = f"{self._catalog.file_stems[name]}.html"
        elif _DOCUMENTED_BY_MICROSOFT.match(name):
            reference |= {"isExternal": True, "href": _learn_url(name)}
        return self._add(reference | three_names(lambda style: name))

    def add_target(self, target: Target) -> tuple[str, str]:
        """Add what a `cref` names, and return its uid and its comment id."""
        if isinstance(target, TypeSymbol):
            return self.add_type(target.as_type), self._uids.comment_id(target)
        if isinstance(target, Member):
            reference = self._describe_member(self._uids.of(target), MemberOf(target, target.owner.as_type))
            return self._add(reference), self._uids.comment_id(target)
        return self._add_comment_id(target), target

    def _add_comment_id(self, target: str) -> str:
        """Add something of which only the id is known, such as `M:System.IO.File.Delete(System.String)`."""
        prefix, _, uid = target.partition(":")
        if prefix == "N":
            return self.add_namespace(uid)
        if prefix == "Overload":
            uid += "*"
        path = uid.partition("(")[0].removesuffix("*")
        reference: Reference = {"uid": uid, "commentId": target}
        if _DOCUMENTED_BY_MICROSOFT.match(uid):
            reference |= {"isExternal": True, "href": _learn_url(path)}
        name = re.sub(r"`+\d+", "", path.removesuffix(".#ctor").rpartition(".")[2])
        return self._add(reference | {"name": name, "nameWithType": name, "fullName": path})

    def _type_references(self, type_: Type) -> list[Reference]:
        """Return the reference of a type, and for one with type arguments, that of its definition."""
        if isinstance(type_, NamedType | TypeParameterType | ArrayType) and type_.annotated:
            return self._of_type(replace(type_, annotated=False))
        uid = self._uids.of_type(type_)
        reference: Reference = {"uid": uid}
        definitions = []
        if isinstance(type_, NamedType):
            reference["commentId"] = f"T:{uid}"
            if not is_definition(type_):
                definitions = self._of_type(type_.symbol.as_type)
                reference["definition"] = definitions[0]["uid"]
            reference |= self._link(type_.symbol)
        name = self._names.of_type(type_, Style.WITH_OUTER_TYPES)
        reference |= {"name": name, "nameWithType": name, "fullName": self._names.of_type(type_, Style.FULL)}
        pieces = self._names.pieces(type_, Style.WITH_OUTER_TYPES)
        if len(pieces) > 1:
            reference["spec.csharp"] = [self._piece(text, symbol) for text, symbol in pieces]
        return [reference, *definitions]

    def _piece(self, text: str, symbol: Symbol | None) -> Reference:
        return {"uid": self._uids.of(symbol), "name": text, **self._link(symbol)} if symbol else {"name": text}

    def _member_reference(self, bound: MemberOf) -> Reference:
        return self._describe_member(self._uids.of_inherited(bound), bound)

    def _extension_reference(self, method: Member, receiver: NamedType) -> Reference:
        return self._describe_member(
            self._uids.of_extension(method, receiver), MemberOf(method, method.owner.as_type)
        )

    def _describe_member(self, uid: str, bound: MemberOf) -> Reference:
        member = bound.member
        reference = {"uid": uid, "commentId": self._uids.comment_id(member), **self._link(member)}
        reference |= three_names(lambda style: self._names.of_member(bound, style))
        if uid != self._uids.of(member):
            # No page has this uid, so the link is to the member as it is declared.
            reference["definition"] = self._uids.of(member)
            reference["spec.csharp"] = [self._piece(reference["name"], member)]
        return reference

    def _link(self, symbol: Symbol) -> Reference:
        """Return the `href` and `isExternal` of a symbol, as far as it has them."""
        owner = symbol.owner if isinstance(symbol, Member) else symbol
        if owner.origin is Origin.SOURCE:
            stem = self._catalog.file_stems.get(self._uids.of(owner))
            if stem is None:
                return {}
            return {
                "href": f"{stem}.html" if symbol is owner else f"{stem}.html#{anchor_of(self._uids.of(symbol))}"
            }
        if owner.origin in (Origin.INFERRED, Origin.UNKNOWN):
            self.uncertain_types.add(owner)
        elif _DOCUMENTED_BY_MICROSOFT.match(owner.uid):
            url = self._member_url(symbol) if isinstance(symbol, Member) else _learn_url(owner.uid)
            return {"isExternal": True, "href": url}
        return {"isExternal": True}

    def _member_url(self, member: Member) -> str:
        """Return a member's URL in Microsoft's reference, where overloads share a page and an enum has only one."""
        if member.owner.kind is Kind.ENUM:
            return _learn_url(member.owner.uid)
        url = _learn_url(self._uids.of_overload(member)[:-1])
        if len(member.owner.members_by_name[member.name]) == 1:
            return url
        anchor = self._uids.of(member).lower().replace("``", "`").translate(_ANCHOR_CHARACTERS)
        return f"{url}#{re.sub(r'(?<=[(-])-', '', anchor)}"


def three_names(name_in: Callable[[Style], str]) -> Reference:
    return {
        "name": name_in(Style.BARE),
        "nameWithType": name_in(Style.WITH_OUTER_TYPES),
        "fullName": name_in(Style.FULL),
    }


def _learn_url(uid: str) -> str:
    return _LEARN_URL + re.sub(r"``\d+", "", uid).lower().replace("`", "-").replace("#", "-")
