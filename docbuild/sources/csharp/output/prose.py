"""Put the sections of a comment into the fields of an item."""

from typing import Any
from xml.etree.ElementTree import Element

from docbuild.plugins import FindingSink, Inputs, Location
from docbuild.sources.csharp.comments.documentation import Documentation
from docbuild.sources.csharp.comments.markup import Markup, cref_text
from docbuild.sources.csharp.output.references import References
from docbuild.sources.csharp.semantics.symbols import Symbol
from docbuild.sources.csharp.xml_text import location_of

Item = dict[str, Any]


class Prose:
    """Adds what comments say to items, and the uids that they name to the page's references."""

    def __init__(
        self,
        documentation: Documentation,
        references: References,
        code_base: str | None,
        inputs: Inputs,
        report: FindingSink,
    ) -> None:
        self._documentation = documentation
        self._references = references
        self._markup = Markup(self._uid_of, code_base, inputs, report)

    def add_to(self, item: Item, symbol: Symbol) -> dict[str, Location]:
        """Fill in an item that has its `syntax`. Returns where each text is from, by its pointer in the item."""
        origins = {}
        item["example"] = []
        for section in self._documentation.of(symbol):
            pointer = self._add_section(item, section)
            if pointer:
                location = location_of(section)
                # The text usually starts on the line after its tag.
                blank_lines = (section.text or "").partition((section.text or "").strip() or "\0")[0].count("\n")
                origins[pointer] = Location(location.file, location.line + blank_lines)
        return origins

    def _add_section(self, item: Item, section: Element) -> str | None:
        """Add a section, and return the pointer to its text. Of two for one field, the first counts."""
        syntax = item["syntax"]
        match section.tag:
            case "summary" | "remarks":
                return self._set(item, section.tag, section, "")
            case "returns" | "value" if "return" in syntax:
                return self._set(syntax["return"], "description", section, "/syntax/return")
            case "param" | "typeparam":
                key = "parameters" if section.tag == "param" else "typeParameters"
                for index, parameter in enumerate(syntax.get(key, [])):
                    if parameter["id"] == section.get("name", "").removeprefix("@"):
                        return self._set(parameter, "description", section, f"/syntax/{key}/{index}")
            case "example":
                item["example"].append(self._markup.of(section))
                return f"/example/{len(item['example']) - 1}"
            case "exception" if "cref" in section.attrib:
                exceptions = item.setdefault("exceptions", [])
                exceptions.append(self._named(section, "type") | {"description": self._markup.of(section)})
                return f"/exceptions/{len(exceptions) - 1}/description"
            case "seealso" if "cref" in section.attrib or "href" in section.attrib:
                item.setdefault("seealso", []).append(self._see_also(section))
        return None

    def _set(self, holder: Item, key: str, section: Element, holder_pointer: str) -> str | None:
        if holder.get(key):
            return None
        holder[key] = self._markup.of(section)
        return f"{holder_pointer}/{key}"

    def _see_also(self, section: Element) -> Item:
        text = " ".join("".join(section.itertext()).split())
        if "href" in section.attrib:
            url = section.attrib["href"]
            return {"linkType": "HRef", "linkId": url, "altText": text or url}
        link = self._named(section, "linkId")
        return link | {"altText": text} if text else link

    def _named(self, element: Element, key: str) -> Item:
        target = self._documentation.target_of(element)
        if target is None:
            return {key: cref_text(element)}
        uid, comment_id = self._references.add_target(target)
        return {key: uid, "commentId": comment_id}

    def _uid_of(self, element: Element) -> str | None:
        target = self._documentation.target_of(element)
        return None if target is None else self._references.add_target(target)[0]
