"""Parse the XML of projects and comments, keeping the line of each element."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from docbuild.plugins import Code, Location

# An element's place is kept among its attributes, so that a copy has it too. No XML name looks like these.
_FILE = " file"
_LINE = " line"


def parse_xml(text: str, start: Location, code: Code) -> Element:
    """Parse XML that begins at the line of `start`. Raises FindingError with `code`.

    Namespaces are not applied, so the tags of an old project file are as plain as those of a new one.
    """
    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        attributes[_FILE] = start.file
        attributes[_LINE] = str(start.line + parser.CurrentLineNumber - 1)
        builder.start(tag, attributes)

    def refuse_entity(*_: object) -> None:
        location = Location(start.file, start.line + parser.CurrentLineNumber - 1)
        raise code.exception(location, "XML that declares entities is not read")

    parser.StartElementHandler = start_element
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        location = Location(start.file, start.line + error.lineno - 1)
        raise code.exception(location, f"this is not well-formed XML: {expat.ErrorString(error.code)}") from None
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.get(_LINE, 0))


def location_of(element: Element) -> Location:
    return Location(element.get(_FILE, ""), line_of(element))


def written_attributes(element: Element) -> dict[str, str]:
    return {name: value for name, value in element.attrib.items() if not name.startswith(" ")}
