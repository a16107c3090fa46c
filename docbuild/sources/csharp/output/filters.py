"""Decide which items and attributes appear, by their access and by the rules of the filter file."""

import re
from functools import cache
from typing import NamedTuple

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.plugins import ConfigNode, FindingSink, Inputs
from docbuild.sources.csharp.comments.documentation import comments_of
from docbuild.sources.csharp.output.uids import Uids
from docbuild.sources.csharp.semantics.attributes import AppliedAttribute, Value, attributes_of
from docbuild.sources.csharp.semantics.constants import Constants
from docbuild.sources.csharp.semantics.symbols import Member, Origin, Symbol, TypeSymbol
from docbuild.sources.csharp.semantics.types import NamedType
from docbuild.sources.csharp.settings import Settings
from docbuild.sources.csharp.syntax.model import CONSTRUCTOR, TYPE_KINDS, Kind

_VISIBLE_ACCESS = ("public", "protected", "protected internal")
_METHOD_KINDS = frozenset((Kind.METHOD, Kind.CONSTRUCTOR, Kind.OPERATOR))
_KINDS_BY_NAME = {kind.lower(): frozenset([kind]) for kind in Kind} | {
    "type": TYPE_KINDS,
    "method": _METHOD_KINDS,
    "member": _METHOD_KINDS | {Kind.PROPERTY, Kind.FIELD, Kind.EVENT},
}
_EXCLUDE_TAG = re.compile(r"<exclude\s*/?>")
# The namespaces whose attributes say little to a reader, each with the exceptions.
_QUIET_ATTRIBUTES = {
    "System.CodeDom.Compiler": "",
    "System.ComponentModel": "Bindable Browsable ComplexBindingProperties DataObject DefaultBindingProperty"
    " ListBindable LookupBindingProperties SettingsBindable TypeConverter",
    "System.ComponentModel.Design": "",
    "System.ComponentModel.Design.Serialization": "",
    "System.Diagnostics": "Conditional",
    "System.Runtime.CompilerServices": "",
    "System.Runtime.ConstrainedExecution": "",
    "System.Runtime.InteropServices": "ClassInterface ComVisible Guid InterfaceType",
    "System.Runtime.Versioning": "",
    "System.Security": "AllowPartiallyTrustedCallers SecurityCritical SecurityTreatAsSafe",
    "System.Windows.Markup": "ConstructorArgument DesignerSerializationOptions ValueSerializer",
    "System.Xml.Serialization": "",
}
_FOR_TOOLS = (
    "SuppressMessageAttribute",
    "UnconditionalSuppressMessageAttribute",
    "ExcludeFromCodeCoverageAttribute",
)


class AttributeTest(NamedTuple):
    uid: str
    # None if they do not matter.
    arguments: list[str] | None
    properties: dict[str, str]


class Rule(NamedTuple):
    """One `include` or `exclude`. A part that is None matches anything."""

    includes: bool
    uid_pattern: re.Pattern[str] | None
    kinds: frozenset[Kind] | None
    attribute: AttributeTest | None


_NEVER_BROWSABLE = AttributeTest(
    "System.ComponentModel.EditorBrowsableAttribute", ["System.ComponentModel.EditorBrowsableState.Never"], {}
)


def read_rules(settings: Settings, inputs: Inputs, report: FindingSink) -> tuple[list[Rule], list[Rule]]:
    """Return the filter file's rules for items and for attributes. Raises FindingError if it cannot be used."""
    if not settings.filter_file:
        return [], []
    text = inputs.read_text(settings.filter_file, report, settings.filter_location)
    if text is None:
        raise codes.INVALID_CONFIG.exception(settings.filter_location, f"there is no file `{settings.filter_file}`")
    rules = ConfigNode.of(parse_yaml(text, settings.filter_file, codes.INVALID_CONFIG, report=report))
    return list(map(_read_rule, rules["apiRules"].items())), list(map(_read_rule, rules["attributeRules"].items()))


def _read_rule(node: ConfigNode) -> Rule:
    names = [name.lower() for name in node.mapping()]
    if "include" not in names and "exclude" not in names:
        raise node.exception("a rule must have `include` or `exclude`")
    includes = "include" in names
    rule = node["include" if includes else "exclude"]
    kind = rule["type"].text().lower()
    if kind and kind not in _KINDS_BY_NAME:
        advice = did_you_mean(kind.title(), map(str.title, _KINDS_BY_NAME))
        raise rule["type"].exception(f"`{rule['type'].text()}` is no kind of item", advice)
    attribute = _read_attribute_test(rule["hasAttribute"]) if rule["hasAttribute"] else None
    return Rule(includes, _read_pattern(rule["uidRegex"]), _KINDS_BY_NAME.get(kind), attribute)


def _read_pattern(node: ConfigNode) -> re.Pattern[str] | None:
    if not node:
        return None
    try:
        # .NET writes a named group without Python's `P`.
        return re.compile(re.sub(r"\(\?<(?=\w)", "(?P<", node.text()))
    except re.error as error:
        raise node.exception(f"this is no regular expression: {error.msg}") from None


def _read_attribute_test(node: ConfigNode) -> AttributeTest:
    listed = node["ctorArguments"]
    arguments = None if listed.value is None else [str(item.value) for item in listed.items()]
    properties = {name: str(value) for name, value in node["ctorNamedArguments"].mapping().items()}
    return AttributeTest(node["uid"].text(), arguments, properties)


class Filter:
    """Tells what appears in the API files."""

    def __init__(self, settings: Settings, rules: tuple[list[Rule], list[Rule]], uids: Uids, constants: Constants):
        self._settings = settings
        self._api_rules, self._attribute_rules = rules
        if not settings.disable_default_filter:
            self._api_rules = [*self._api_rules, Rule(False, None, None, _NEVER_BROWSABLE)]
        self._uids = uids
        self._constants = constants
        self.includes = cache(self._includes)
        self._includes_namespace = cache(self._check_namespace)
        self._includes_attribute = cache(self._check_attribute)

    def includes_type(self, type_: NamedType) -> bool:
        """Tell whether a type and all its arguments appear, as an interface must to be listed."""
        arguments = [argument for argument in type_.arguments if isinstance(argument, NamedType)]
        return self.includes(type_.symbol) and all(self._is_accessible(argument.symbol) for argument in arguments)

    def attributes(self, symbol: Symbol) -> list[AppliedAttribute]:
        shown = []
        for attribute in attributes_of(symbol, self._constants):
            # DocFX drops an attribute that its compiler cannot find, which in a loose file is any of a package.
            is_found = (
                attribute.type.symbol.origin is not Origin.UNKNOWN or attribute.scope.file.project.sees_packages
            )
            if is_found and self._includes_attribute(attribute.type.symbol):
                shown.append(attribute)
        return shown

    def _includes(self, symbol: Symbol) -> bool:
        container = symbol.owner if isinstance(symbol, Member) else symbol.outer
        if not self._is_accessible(symbol) or (container and not self.includes(container)):
            return False
        if isinstance(symbol, TypeSymbol) and not self._includes_namespace(self._uids.namespace_of(symbol)):
            return False
        if any(_EXCLUDE_TAG.search(comment.text) for comment, _ in comments_of(symbol)):
            return False
        return self._decision(self._api_rules, symbol) is not False

    def _is_accessible(self, symbol: Symbol) -> bool:
        if isinstance(symbol, Member):
            if symbol.kind is Kind.CONSTRUCTOR and "static" in symbol.modifiers:
                return False
            if symbol.explicit_interface:
                is_wanted = self._settings.include_explicit_implementations
                return is_wanted and self.includes_type(symbol.explicit_interface)
        return self._settings.include_private_members or symbol.access in _VISIBLE_ACCESS

    def _check_namespace(self, namespace: str) -> bool:
        return _passes_with_parents(self._api_rules, namespace)

    def _check_attribute(self, symbol: TypeSymbol) -> bool:
        # DocFX asks whether the constructor appears, and one that the compiler supplies does not.
        if symbol.origin is Origin.SOURCE and CONSTRUCTOR not in symbol.members_by_name:
            return False
        if not (self._is_accessible(symbol) and _passes_with_parents(self._attribute_rules, symbol.namespace)):
            return False
        decision = self._decision(self._attribute_rules, symbol)
        if decision is not None:
            return decision
        if self._settings.disable_default_filter:
            return True
        if symbol.namespace not in _QUIET_ATTRIBUTES:
            return symbol.name not in _FOR_TOOLS
        return symbol.name.removesuffix("Attribute") in _QUIET_ATTRIBUTES[symbol.namespace].split()

    def _decision(self, rules: list[Rule], symbol: Symbol) -> bool | None:
        """Return whether the first rule that matches includes the symbol, or None if no rule does."""
        for rule in rules:
            if rule.kinds and symbol.kind not in rule.kinds:
                continue
            if rule.uid_pattern and not rule.uid_pattern.search(self._uids.of(symbol)):
                continue
            if rule.attribute is None or self._has_attribute(symbol, rule.attribute):
                return rule.includes
        return None

    def _has_attribute(self, symbol: Symbol, test: AttributeTest) -> bool:
        for attribute in attributes_of(symbol, self._constants):
            found = attribute.type.symbol
            # The namespace of a package's attribute may not be known.
            is_same_name = found.origin is Origin.UNKNOWN and test.uid.endswith(f".{found.name}")
            if test.uid and test.uid not in (found.uid, self._uids.of(found)) and not is_same_name:
                continue
            arguments = [self._compared(value) for value in attribute.arguments]
            properties = {name: self._compared(value) for name, value in attribute.properties.items()}
            if test.arguments in (None, arguments) and test.properties.items() <= properties.items():
                return True
        return False

    def _compared(self, value: Value) -> str:
        """Write an argument as a filter file does: a member of an enum with its full name."""
        constant = self._constants.evaluate(*value)
        if constant is None:
            return value.expression.text
        if constant.enum:
            for number, name in self._constants.enum_values(constant.enum.symbol):
                if number == constant.value:
                    return f"{constant.enum.symbol.uid}.{name}"
        return str(constant.value)


def _passes_with_parents(rules: list[Rule], namespace: str) -> bool:
    """Tell whether no rule excludes a namespace, or one that it is in."""
    rules = [rule for rule in rules if not rule.attribute and (not rule.kinds or Kind.NAMESPACE in rule.kinds)]
    while namespace:
        matching = (rule for rule in rules if not rule.uid_pattern or rule.uid_pattern.search(namespace))
        first = next(matching, None)
        if first and not first.includes:
            return False
        namespace = namespace.rpartition(".")[0]
    return True
