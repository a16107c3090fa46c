"""Turn the tags of a comment into Markdown with HTML in it."""

import posixpath
import re
import textwrap
from collections.abc import Callable
from html import escape
from urllib.parse import quote_plus
from xml.etree.ElementTree import Element

from docbuild.diagnostics import codes
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.markdown.code_selection import extension_of, select_tag
from docbuild.plugins import FindingError, FindingSink, Inputs
from docbuild.sources.csharp.comments.keywords import KEYWORD_URLS
from docbuild.sources.csharp.comments.nodes import children_of
from docbuild.sources.csharp.projects.paths import resolve
from docbuild.sources.csharp.xml_text import location_of, written_attributes

# Stands for a line break that must keep the indent after it. XML cannot hold this character.
_KEPT_BREAK = "\0"
_VOID_TAGS = ("br", "hr", "img", "wbr")
_ALERTS = {"tip": "TIP", "warning": "WARNING", "caution": "CAUTION", "important": "IMPORTANT"}
_CODE_SPAN = re.compile(r"((?<!`)(`++)[^`](?:[^`]|(?!\2)`)*+\2)")
_INDENTED_BLOCK = re.compile(r"^[ \t]+(?=<(?:p|ul|ol|table|div)[ >])", re.M)
_QUOTE_MARKER = re.compile(r"^([ \t]*)&gt;", re.M)


class Markup:
    """Converts the sections of comments."""

    def __init__(
        self, uid_of: Callable[[Element], str | None], code_base: str | None, inputs: Inputs, report: FindingSink
    ) -> None:
        """`uid_of` gives the uid that an element's `cref` names. `code_base` is where `<code source>` starts."""
        self._uid_of = uid_of
        self._code_base = code_base
        self._inputs = inputs
        self._report = report

    def of(self, section: Element) -> str:
        """Return the content of a section, such as `summary`."""
        text = _dedented(self._content(section, is_markdown=True))
        if len(section):
            text = _INDENTED_BLOCK.sub("", text)
        return text.strip(_KEPT_BREAK + " \n").replace(_KEPT_BREAK, "\n")

    def _content(self, element: Element, *, is_markdown: bool = False) -> str:
        nodes = children_of(element)
        pieces = []
        for position, node in enumerate(nodes):
            if isinstance(node, str):
                pieces.append(_markdown_text(node) if is_markdown else escape(node, quote=False))
            elif node.tag == "code":
                pieces.append(self._code(node, _is_within_a_line(str(nodes[position - 1]), node.tail or "")))
            else:
                pieces.append(self._element(node))
        return "".join(pieces)

    def _block_content(self, element: Element) -> str:
        """Return a block's content with no indent, since Markdown would take indented lines for code."""
        return _dedented(self._content(element)).replace("\n", _KEPT_BREAK)

    def _element(self, element: Element) -> str:
        match element.tag:
            case "see" | "seealso":
                return self._link(element)
            case "c":
                return f"<code>{self._content(element)}</code>"
            case "paramref" | "typeparamref":
                return f'<code class="{element.tag}">{escape(element.get("name", ""))}</code>'
            case "para":
                return f"<p>{self._block_content(element)}</p>"
            case "note":
                kind = _ALERTS.get(element.get("type", "").lower(), "NOTE")
                return f'<div class="{kind}"><h5>{kind}</h5><p>{self._block_content(element)}</p></div>'
            case "list":
                return self._table(element) if element.get("type") == "table" else self._list(element)
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in written_attributes(element).items())
        if element.tag in _VOID_TAGS:
            return f"<{element.tag}{attributes} />{self._content(element)}"
        return f"<{element.tag}{attributes}>{self._content(element)}</{element.tag}>"

    def _link(self, element: Element) -> str:
        uid = self._uid_of(element)
        if uid is not None:
            text = " ".join("".join(element.itertext()).split())
            href = _encoded(uid) + (f"?text={_encoded(text)}" if text else "")
            return f'<xref href="{href}" data-throw-if-not-resolved="false"></xref>'
        content = self._content(element).strip()
        if "href" in element.attrib:
            url = escape(element.attrib["href"])
            return f'<a href="{url}">{content or url}</a>'
        keyword = element.get("langword", "")
        if keyword in KEYWORD_URLS:
            return f'<a href="{KEYWORD_URLS[keyword]}">{content or keyword}</a>'
        return content or f"<code>{escape(keyword or cref_text(element))}</code>"

    def _list(self, element: Element) -> str:
        items = []
        for item in element.findall("item"):
            term = item.find("term")
            description = item.find("description")
            if term is not None and description is not None:
                content = (
                    f'<span class="term">{self._block_content(term)}</span> {self._block_content(description)}'
                )
            else:
                content = self._block_content(
                    next((part for part in (term, description) if part is not None), item)
                )
            items.append(f"<li>{content}</li>")
        tag = "ol" if element.get("type") == "number" else "ul"
        return f"<{tag}>{''.join(items)}</{tag}>"

    def _table(self, element: Element) -> str:
        head = "".join(self._row(header, "th") for header in element.findall("listheader"))
        body = "".join(self._row(item, "td") for item in element.findall("item"))
        return f"<table>{f'<thead>{head}</thead>' if head else ''}<tbody>{body}</tbody></table>"

    def _row(self, row: Element, cell_tag: str) -> str:
        cells = [cell for cell in row if cell.tag in ("term", "description")] or [row]
        html = [f'<{cell_tag} class="{cell.tag}">{self._block_content(cell)}</{cell_tag}>' for cell in cells]
        return f"<tr>{''.join(html)}</tr>"

    def _code(self, element: Element, is_within_a_line: bool) -> str:
        code = "".join(element.itertext())
        if is_within_a_line and "\n" not in code and not written_attributes(element):
            return f"<code>{escape(code, quote=False)}</code>"
        language = element.get("language") or element.get("lang")
        if "source" in element.attrib:
            language = language or extension_of(element.attrib["source"])
            code = self._code_from_file(element) or code
        html = escape(_dedented(code), quote=False).replace("\n", _KEPT_BREAK)
        # After a blank line, Markdown leaves the block alone up to its end, whatever blank lines it has.
        gap = _KEPT_BREAK * 2
        return f'{gap}<pre><code class="lang-{escape(language or "csharp")}">{html}</code></pre>\n\n'

    def _code_from_file(self, element: Element) -> str | None:
        location = location_of(element)
        folder = posixpath.dirname(location.file) if self._code_base is None else self._code_base
        path = resolve(folder, element.attrib["source"])
        try:
            text = self._inputs.read_text(path, self._report, location)
        except FindingError as error:
            self._report(error.finding)
            return None
        if text is None:
            self._report(codes.CODE_NOT_FOUND.at(location, f"there is no file `{path}`"))
            return None
        region = element.get("region")
        if not region:
            return "\n" + text
        tagged = select_tag(text, region, extension_of(path))
        if tagged.lines is None:
            message = f"`{path}` has no region `{region}`"
            self._report(codes.CODE_NOT_FOUND.at(location, message, did_you_mean(region, tagged.tags)))
            return None
        return "\n" + "\n".join(tagged.lines)


def cref_text(element: Element) -> str:
    """Return a `cref` as a reader should see it when it leads nowhere."""
    return element.get("cref", "").removeprefix("!:").replace("{", "<").replace("}", ">")


def _dedented(text: str) -> str:
    """Remove the common indent. The first line follows a tag, so its own indent says nothing."""
    first, _, rest = text.partition("\n")
    return f"{first.lstrip(' ')}\n{textwrap.dedent(rest)}".strip("\n").rstrip(" \t\n")


def _is_within_a_line(before: str, after: str) -> bool:
    return bool(before.rpartition("\n")[2].strip() or after.partition("\n")[0].strip())


def _markdown_text(text: str) -> str:
    """Escape text as HTML, but for what Markdown needs as it is: code in backticks, and the `>` of a quote."""
    if "`" not in text:
        return _escaped(text)
    pieces: list[str] = []
    position = 0
    for span in _CODE_SPAN.finditer(text):
        pieces += (_escaped(text[position : span.start()]), span[0])
        position = span.end()
    return "".join(pieces) + _escaped(text[position:])


def _escaped(text: str) -> str:
    html = escape(text, quote=False)
    return _QUOTE_MARKER.sub(r"\1>", html) if ">" in text else html


def _encoded(text: str) -> str:
    return re.sub(r"%..", lambda code: code[0].lower(), quote_plus(text, safe="!*()"))
