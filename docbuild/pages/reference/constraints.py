"""Put a type's constraints and conditions into words."""

from collections.abc import Mapping
from typing import Any

from docbuild.pages.reference.descriptions import code, joined, value_code, words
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
    "discriminator": "Told apart by",
}  # fmt: skip
_BADGES = {"deprecated": "deprecated", "readOnly": "read-only", "writeOnly": "write-only"}
_CONTENT = {
    "markdown": "Markdown", "uid": "a uid that it defines", "xref": "a uid to link to", "href": "a link",
    "file": "a file's path", "compat": "a feature's id",
}  # fmt: skip


def badges_of(kind: Type) -> list[str]:
    return (
        ["abstract"] * kind.abstract
        + ["no other keys"] * kind.closed
        + [word for key, word in _BADGES.items() if key in kind.constraints]
    )


def facts_of(kind: Type) -> list[dict[str, Any]]:
    given = kind.constraints
    facts: list[tuple[str, str]] = [("Unit", words(kind.unit))] if kind.unit else []
    facts += [("Default", value_code(value)) for value in kind.default]
    facts += [(label, code(given[key])) for key, label in _AS_CODE.items() if key in given]
    for label, bounds in _BOUNDS.items():
        stated = [f"{word} {words(given[key])}" for key, word in bounds if key in given]
        if len(stated) == len(bounds) == 2 and given[bounds[0][0]] == given[bounds[1][0]]:
            stated = [f"exactly {words(given[bounds[0][0]])}"]
        stated += ["all different"] * (label == "Items" and "uniqueItems" in given)
        facts += [(label, joined(stated))] if stated else []
    if "tuple" in given:
        facts.append(("In order", joined([code(each) for each in given["tuple"]])))
    if kind.content_type != "default":
        facts.append(("Holds", _CONTENT[kind.content_type]))
    if kind.declared_as:
        facts.append(("Declared as", code(kind.declared_as)))
    if names := [f"{words(name)} ({_purpose(key)})" for key, name in kind.altnames.items() if key != "json"]:
        facts.append(("Also called", joined(names)))
    if kind.advisory:
        stated = [f"{code(key)} {value_code(value)}" for key, value in kind.advisory.items()]
        facts.append(("Not enforced", joined(stated)))
    return labelled(dict(facts))


def labelled(facts: Mapping[str, str]) -> list[dict[str, Any]]:
    """The values are HTML. The empty ones are left out."""
    return [{"label": label, "value": Html(value)} for label, value in facts.items() if value]


def _purpose(key: str) -> Html:
    return words(key.removeprefix("display:"))


def choices_of(kind: Type, language: str) -> list[dict[str, Any]]:
    """The values of an enum, each with what else it is called."""
    labels = for_language(kind.altsymbols, language) or {}
    choices = []
    for value in kind.constraints.get("enum", ()) if "const" not in kind.constraints else ():
        key, carried = symbol(value), in_documents(kind, value)
        notes: list[str] = [words(labels[key])] if key in labels else []
        notes += [f"declared as {code(key)}"] if carried != value else []
        for purpose, names in kind.altsymbols.items():
            if key in names and purpose != "json" and names is not labels:
                notes.append(
                    words(names[key]) if purpose == "meaning" else f"{words(names[key])} ({_purpose(purpose)})"
                )
        choices.append({"value": value_code(carried), "note": Html("; ".join(notes))})
    return choices


def condition(kind: Type, subject: str = "") -> Html | None:
    """A schema that only tests values and keys, as a clause. None if it does more."""
    extra = kind.constraints.keys() - {"const", "enum", "pattern"}
    if extra or kind.ref or kind.unresolved or kind.items or kind.values or kind.leading or kind.closed:
        return None
    name = code(subject) if subject else "the value"
    tests: list[str | None] = [f"{name} {test}" for test in _tests(kind)]
    prefix = f"{subject}." if subject else ""
    tests += [condition(member, prefix + key) for key, member in kind.properties.items()]
    tests += [f"{code(prefix + key)} is present" for key in kind.required if key not in kind.properties]
    tests += [condition(each, subject) for each in kind.bases]
    if kind.union:
        either = [condition(each, subject) for each in kind.union]
        tests.append(None if None in either else f"either {' or '.join(map(str, either))}")
    for keyword, _, member in kind.applied:
        denied = condition(member, subject) if keyword == "not" else None
        tests.append(denied and f"it is not so that {denied}")
    return Html(" and ".join(map(str, tests))) if tests and None not in tests else None


def _tests(kind: Type) -> list[str]:
    given = kind.constraints
    values = [given["const"]] if "const" in given else given.get("enum", [])
    tests = [f"is {joined([value_code(each) for each in values], ' or')}"] if values else []
    tests += [f"matches {code(given['pattern'])}"] if "pattern" in given else []
    if kind.kinds and not (tests or kind.properties or kind.required):
        return ["is absent" if kind.kinds == ("never",) else f"has the type {words(' or '.join(kind.kinds))}"]
    return tests
