"""A finished page as Markdown, with its includes, snippets and cross references in place."""

import re
from typing import Any

from markdownify import MarkdownConverter

# The theme has an article. A site's own layout may have any of these.
_CONTENT = [re.compile(rf"<{tag}(?:\s[^>]*)?>(.*)</{tag}>", re.S | re.I) for tag in ("article", "main", "body")]
_ALERTS = ("NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION")


class _Converter(MarkdownConverter):
    """The library calls `convert_TAG` for each element, with the Markdown of its children."""

    def convert_math(self, el: Any, text: str, parent_tags: set[str]) -> str:
        source = el.find("annotation")
        formula = source.get_text() if source else text
        return f"\n\n$$\n{formula}\n$$\n\n" if el.get("display") == "block" else f"${formula}$"

    def convert_div(self, el: Any, text: str, parent_tags: set[str]) -> str:
        kind = next((name for name in el.get("class", ()) if name in _ALERTS), None)
        if kind and "_inline" not in parent_tags:
            text = re.sub(r"(?m)^", "> ", f"[!{kind}]\n" + re.sub(r"\A\s*#+ .*", "", text).strip())
        return f" {text.strip()} " if "_inline" in parent_tags else f"\n\n{text.strip()}\n\n"

    def convert_ul(self, el: Any, text: str, parent_tags: set[str]) -> str:
        """Each tab's name goes before its panel instead."""
        return "" if el.get("role") == "tablist" else str(self.convert_list(el, text, parent_tags))  # type: ignore[attr-defined]

    def convert_section(self, el: Any, text: str, parent_tags: set[str]) -> str:
        tab = (
            el.parent.find("a", attrs={"aria-controls": el["id"]})
            if el.get("role") == "tabpanel" and el.get("id")
            else None
        )
        return (f"\n\n**{tab.get_text()}**" if tab else "") + f"\n\n{text.strip()}\n\n"

    def convert_pre(self, el: Any, text: str, parent_tags: set[str]) -> str:
        classes = el.code.get("class", ()) if el.code else ()
        language = next((name[5:] for name in classes if name.startswith("lang-")), "")
        code = el.get_text().strip("\n")
        fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
        return f"\n\n{fence}{language}\n{code}\n{fence}\n\n"

    def convert_iframe(self, el: Any, text: str, parent_tags: set[str]) -> str:
        return f"<{el['src']}>" if el.get("src") else ""

    def escape(self, text: str, parent_tags: set[str]) -> str:
        # Only what would be taken for markup: `snake_case` is easier to read and to find as it is.
        return re.sub(r"[*`]|<(?=[A-Za-z/!])|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def markdown_copy(html: str) -> str:
    content = next((found[1] for pattern in _CONTENT if (found := pattern.search(html))), html)
    return _Converter(heading_style="atx", bullets="-", table_infer_header=True).convert(content).strip() + "\n"
