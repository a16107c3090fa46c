"""A finished page as Markdown, with its includes, snippets and cross references in place."""

import re
from typing import Any

from markdownify import MarkdownConverter

from docbuild.theme.markup import page_content

_ALERTS = ("NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION")
_LEADING_HEADING = re.compile(r"\A\s*#+ .*")
# Only what would be taken for markup: `snake_case` is easier to read and to find as it is.
_NEEDS_ESCAPE = re.compile(r"[*`]|<(?=[A-Za-z/!])|(?<![^\W_])_|_(?![^\W_])")


class _Converter(MarkdownConverter):
    """Writes DocFX's constructs back as Markdown.

    The library calls `convert_TAG` for each element, with the Markdown of its children as `text`.
    """

    def convert_soup(self, soup: Any) -> str:
        for element in soup.find_all(attrs={"data-screen-only": True}):
            element.extract()
        return str(super().convert_soup(soup))

    def convert_math(self, el: Any, text: str, parent_tags: set[str]) -> str:
        source = el.find("annotation")
        formula = source.get_text() if source else text
        return f"\n\n$$\n{formula}\n$$\n\n" if el.get("display") == "block" else f"${formula}$"

    def convert_div(self, el: Any, text: str, parent_tags: set[str]) -> str:
        if "_inline" in parent_tags:
            return f" {text.strip()} "
        alert = next((name for name in el.get("class", ()) if name in _ALERTS), None)
        if alert:
            without_title = _LEADING_HEADING.sub("", text).strip()
            text = "\n".join(f"> {line}" for line in f"[!{alert}]\n{without_title}".split("\n"))
        return f"\n\n{text.strip()}\n\n"

    def convert_ul(self, el: Any, text: str, parent_tags: set[str]) -> str:
        # The list of tabs is left out, since each tab's name goes before its panel.
        if el.get("role") == "tablist":
            return ""
        return str(self.convert_list(el, text, parent_tags))  # type: ignore[attr-defined]

    def convert_section(self, el: Any, text: str, parent_tags: set[str]) -> str:
        section = f"\n\n{text.strip()}\n\n"
        if el.get("role") != "tabpanel" or not el.get("id"):
            return section
        tab = el.parent.find("a", attrs={"aria-controls": el["id"]})
        return f"\n\n**{tab.get_text()}**{section}" if tab else section

    def convert_pre(self, el: Any, text: str, parent_tags: set[str]) -> str:
        classes = el.code.get("class", ()) if el.code else ()
        language = next((name.removeprefix("lang-") for name in classes if name.startswith("lang-")), "")
        code = el.get_text().strip("\n")
        longest_run = max((len(run) for run in re.findall("`+", code)), default=0)
        fence = "`" * max(3, longest_run + 1)
        return f"\n\n{fence}{language}\n{code}\n{fence}\n\n"

    def convert_iframe(self, el: Any, text: str, parent_tags: set[str]) -> str:
        return f"<{el['src']}>" if el.get("src") else ""

    def escape(self, text: str, parent_tags: set[str]) -> str:
        return _NEEDS_ESCAPE.sub(r"\\\g<0>", text)


def markdown_copy(html: str) -> str:
    """Turn the content of a finished page into Markdown."""
    converter = _Converter(heading_style="atx", bullets="-", table_infer_header=True)
    return converter.convert(page_content(html)).strip() + "\n"
