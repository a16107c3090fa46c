"""Put a type's constraints and conditions into words."""

from collections.abc import Mapping
from typing import Any

from docbuild.pages.reference.descriptions import code, joined, value_code, words
from docbuild.pages.reference.phrases import Phrases
from docbuild.schema.labels import for_language, in_documents, symbol
from docbuild.schema.model import Type
from docbuild.system.serialization import Html

_BOUNDS = {
    "Range": (("minimum", "at least"), ("exclusiveMinimum", "more than"),
              ("maximum", "at most"), ("exclusiveMaximum", "less than")),
    "Length": (("minLength", "at least"), ("maxLength", "at most")),
    "Items": (("minItems", "at least"), ("maxItems", "at most")),
    "Matching items": (("minContains", "at least"), ("maxContains", "at most")),
    "Number of keys": (("minProperties", "at least"), ("maxProperties", "at most")),
}  # fmt: skip
_AS_CODE = {
    "format": "Format", "pattern": "Pattern", "multipleOf": "Multiple of", "contentMediaType": "Media type",
    "contentEncoding": "Encoding", "precision": "Precision", "scale": "Scale", "currency": "Currency",
    "collectionFormat": "Style", "discriminator": "Told apart by",
}  # fmt: skip
_BADGES = {"deprecated": "deprecated", "readOnly": "read-only", "writeOnly": "write-only"}
_CONTENT = {
    "markdown": "Markdown", "uid": "a uid that it defines", "xref": "a uid to link to", "href": "a link",
    "file": "a file's path", "compat": "a feature's id",
}  # fmt: skip


def badges_of(schema_type: Type) -> list[str]:
    badges = []
    if schema_type.abstract:
        badges.append("abstract")
    if schema_type.closed:
        badges.append("no other keys")
    return badges + [word for key, word in _BADGES.items() if key in schema_type.constraints]


def facts_of(schema_type: Type, say: Phrases) -> list[dict[str, Any]]:
    """List a type's constraints and annotations, each as a label and its HTML."""
    given = schema_type.constraints
    facts: dict[str, str] = {"Unit": words(schema_type.unit)}
    if schema_type.default:
        facts["Default"] = value_code(schema_type.default[0])
    facts |= {label: code(given[key]) for key, label in _AS_CODE.items() if key in given}
    facts |= {label: _bounds(label, given, say) for label in _BOUNDS}
    facts["In order"] = joined([code(key) for key in given.get("tuple", ())])
    facts["XML"] = joined([_xml_setting(key, value) for key, value in schema_type.xml.items() if value])
    if schema_type.content_type in _CONTENT:
        facts["Holds"] = say(_CONTENT[schema_type.content_type])
    if schema_type.declared_as:
        facts["Declared as"] = code(schema_type.declared_as)
    other_names = {purpose: name for purpose, name in schema_type.altnames.items() if purpose != "json"}
    facts["Also called"] = joined([f"{words(name)} ({_purpose(purpose)})" for purpose, name in other_names.items()])
    facts["Not enforced"] = joined(
        [f"{code(key)} {value_code(value)}" for key, value in schema_type.advisory.items()]
    )
    return labelled(facts)


def _xml_setting(key: str, value: Any) -> str:
    return words(key) if value is True else f"{words(key)} {code(value)}"


def _bounds(label: str, given: dict[str, Any], say: Phrases) -> Html:
    """Word the limits that belong under one label, such as "at least 1, at most 9"."""
    limits = {word: given[key] for key, word in _BOUNDS[label] if key in given}
    stated = [say(word + " {0}", words(limit)) for word, limit in limits.items()]
    if label != "Range" and len(limits) == 2 and limits["at least"] == limits["at most"]:
        stated = [say("exactly {0}", words(limits["at least"]))]
    if label == "Items" and "uniqueItems" in given:
        stated.append(say("all different"))
    return joined(stated)


def labelled(facts: Mapping[str, str]) -> list[dict[str, Any]]:
    """Turn labels and their HTML into the list that templates draw. Empty values are left out."""
    return [{"label": label, "value": Html(value)} for label, value in facts.items() if value]


def _purpose(key: str) -> Html:
    return words(key.removeprefix("display:"))


def choices_of(schema_type: Type, say: Phrases) -> list[dict[str, Any]]:
    """List the values of an enum, each with a note of what else it is called."""
    if "const" in schema_type.constraints:
        return []
    labels = for_language(schema_type.altsymbols, say.language) or {}
    return [_choice(schema_type, value, labels, say) for value in schema_type.constraints.get("enum", ())]


def _choice(schema_type: Type, value: Any, labels: dict[str, str], say: Phrases) -> dict[str, Any]:
    key = symbol(value)
    written = in_documents(schema_type, value)
    notes: list[str] = []
    if key in labels:
        notes.append(words(labels[key]))
    if written != value:
        notes.append(say("declared as {0}", code(key)))
    for purpose, names in schema_type.altsymbols.items():
        if key not in names or purpose == "json" or names is labels:
            continue
        notes.append(words(names[key]) if purpose == "meaning" else f"{words(names[key])} ({_purpose(purpose)})")
    return {"value": value_code(written), "note": Html("; ".join(notes))}


def condition(schema_type: Type, say: Phrases, subject: str = "") -> Html | None:
    """Word a schema that only tests values and keys as a clause. Return None if it does more."""
    if not _only_tests(schema_type):
        return None
    prefix = f"{subject}." if subject else ""
    properties = schema_type.properties
    clauses: list[str | None] = [*_value_tests(schema_type, code(subject) if subject else say("the value"), say)]
    clauses += [condition(member, say, prefix + key) for key, member in properties.items()]
    clauses += [say("{0} is present", code(prefix + key)) for key in schema_type.required if key not in properties]
    clauses += [condition(base, say, subject) for base in schema_type.bases]
    if schema_type.union:
        either = [condition(member, say, subject) for member in schema_type.union]
        clauses.append(None if None in either else say("either {0}", say.or_word.join(map(str, either))))
    for keyword, _, member in schema_type.applied:
        denied = condition(member, say, subject) if keyword == "not" else None
        clauses.append(say("it is not so that {0}", denied) if denied else None)
    if not clauses or None in clauses:
        return None
    return Html(say.and_word.join(map(str, clauses)))


def _only_tests(schema_type: Type) -> bool:
    if schema_type.constraints.keys() - {"const", "enum", "pattern"}:
        return False
    has_members = schema_type.items or schema_type.values or schema_type.leading or schema_type.closed
    return not (schema_type.ref or schema_type.unresolved or has_members)


def _value_tests(schema_type: Type, name: str, say: Phrases) -> list[Html]:
    given = schema_type.constraints
    tests = []
    values = [given["const"]] if "const" in given else given.get("enum", [])
    if values:
        tests.append(say("{0} is {1}", name, say.either([value_code(value) for value in values])))
    if "pattern" in given:
        tests.append(say("{0} matches {1}", name, code(given["pattern"])))
    if tests or not schema_type.kinds or schema_type.properties or schema_type.required:
        return tests
    if schema_type.kinds == ("never",):
        return [say("{0} is absent", name)]
    return [say("{0} has the type {1}", name, say.or_word.join(map(words, schema_type.kinds)))]
