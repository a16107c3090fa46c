"""The last touches to a finished page that has compatibility tables or badges."""

import re
from collections import Counter

from docbuild.system.lazy_regex import lazy_pattern

STYLE_SHEET = "public/compat.css"
SCRIPT = "public/compat.js"

_THEME_STYLES = lazy_pattern(r"""<link\b[^<>]*?\bhref=["']?([^"'<>\s]*)public/docbuild\.css[^<>]*>""")
# An attribute that holds a table's id, or an id that is made from it.
_ID_USE = lazy_pattern(r"""( id="| href="#| aria-labelledby=")(compat-[^"]*?)(-caption|-note-[0-9]+|)(?=")""")


class TableIds:
    """Gives each table of a page an id of its own."""

    def __init__(self) -> None:
        self._uses: Counter[str] = Counter()
        # Each id, with the one that it is a repeat of.
        self._first_ids: dict[str, str] = {}

    @property
    def all(self) -> set[str]:
        return set(self._first_ids)

    def new(self, name: str) -> str:
        return self._numbered(f"compat-{name}")

    def _numbered(self, first_id: str) -> str:
        self._uses[first_id] += 1
        count = self._uses[first_id]
        table_id = first_id if count == 1 else f"{first_id}-{count}"
        self._first_ids[table_id] = first_id
        return table_id

    def renumber_repeats(self, html: str) -> str:
        """Give new ids to the later copies of a table.

        A table is drawn once, but equal macros, an include or a template may put it in the page several times.
        """
        if all(html.count(f' id="{table_id}"') < 2 for table_id in self._first_ids):
            return html
        # For each table that has been met, the id of its latest copy.
        current: dict[str, str] = {}

        def renumber(found: re.Match[str]) -> str:
            attribute, table_id, suffix = found.groups()
            if table_id not in self._first_ids:
                return found[0]
            if not suffix:
                if attribute != ' id="':
                    # An author's link to the table means its first copy.
                    return found[0]
                current[table_id] = self._numbered(self._first_ids[table_id]) if table_id in current else table_id
            return attribute + current.get(table_id, table_id) + suffix

        return _ID_USE.sub(renumber, html)


def link_assets(html: str, *, with_script: bool) -> str:
    """Load the styles of tables right after the theme's. A page that does not use the theme's gets none.

    This is not left to the layout, so that a layout which a site has copied or written has them too.
    """
    theme_styles = _THEME_STYLES.search(html)
    if not theme_styles:
        return html
    root = theme_styles[1]
    assets = f'\n<link rel="stylesheet" href="{root}{STYLE_SHEET}">'
    if with_script:
        assets += f'\n<script src="{root}{SCRIPT}" defer></script>'
    return html[: theme_styles.end()] + assets + html[theme_styles.end() :]
