"""Treat an XML element as a list of nodes, in which text is a node like any other."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

Node = Element | str


def children_of(element: Element) -> list[Node]:
    nodes: list[Node] = [element.text or ""]
    for child in element:
        nodes += (child, child.tail or "")
    return nodes


def set_children(element: Element, nodes: list[Node]) -> None:
    element.text = ""
    del element[:]
    for node in nodes:
        if not isinstance(node, str):
            node.tail = ""
            element.append(node)
        elif len(element):
            element[-1].tail = (element[-1].tail or "") + node
        else:
            element.text += node


def replace_elements(root: Element, tag: str, replacement: Callable[[Element, list[Element]], list[Node]]) -> None:
    """Put `replacement(element, ancestors)` in the place of each element with this tag. `root` is no ancestor."""

    def visit(parent: Element, ancestors: list[Element]) -> None:
        nodes: list[Node] = []
        for node in children_of(parent):
            if isinstance(node, str):
                nodes.append(node)
            elif node.tag == tag:
                nodes += replacement(node, ancestors)
            else:
                visit(node, [*ancestors, node])
                nodes.append(node)
        set_children(parent, nodes)

    visit(root, [])


def select(document: Element, xpath: str) -> list[Node]:
    """Return the nodes that a path selects, where `/` is `document`. Only the simple part of XPath is known."""
    selected: list[Node] = []
    for alternative in xpath.split("|"):
        path, wants_content = re.subn(r"/(?:node|text)\(\)\Z", "", alternative.strip())
        # Paths often end by leaving out a few tags, as in `*[not(self::summary)]`.
        path, _, negation = path.partition("[not(")
        left_out = re.findall(r"self::(\w+)", negation)
        try:
            elements = document.findall("." + path if path.startswith("/") or not path else path)
        # ElementTree raises each of these for a path that it cannot read.
        except (SyntaxError, KeyError, TypeError):
            continue
        for element in elements:
            if element.tag not in left_out:
                selected += children_of(element) if wants_content else [element]
    return selected
