"""Tabs: headings that are one link to `#tab/ID` or `#tab/ID/CONDITION`."""

from collections import Counter
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore

from docbuild.diagnostics import codes
from docbuild.markdown.context import ParseEnv, text_of
from docbuild.markdown.rule_helpers import attributes, markup
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

_TAB = lazy_pattern(r"#tab/([A-Za-z0-9-]+(?:\+[A-Za-z0-9-]+)*)(?:/([A-Za-z0-9-]+))?")
_MAX_LISTED = 20
_HIDDEN = {"aria-hidden": "true", "hidden": "hidden"}


@dataclass(eq=False)
class _Tab:
    id: str
    condition: str | None
    title: Token
    body: list[Token]


def install(md: MarkdownIt) -> None:
    md.core.ruler.push("tabs", _rule)


def _rule(state: StateCore) -> None:
    if "#tab/" in state.src:
        state.tokens = _Grouper(text_of(state.env)).group(state.tokens)


def _tab_at(tokens: list[Token], index: int) -> _Tab | None:
    children = tokens[index + 1].children if tokens[index].type == "heading_open" else None
    if not children or children[0].type != "link_open" or children[-1].type != "link_close":
        return None
    found = _TAB.fullmatch(str(children[0].attrs["href"]))
    if not found or any(child.type == "link_open" for child in children[1:]):
        return None
    return _Tab(found[1], found[2], tokens[index + 1].copy(children=children[1:-1]), [])


class _Grouper:
    def __init__(self, text: ParseEnv) -> None:
        self._text = text
        # The groups that chose a tab for themselves, and by id the first to have it or to start with it.
        self._known: list[list[str]] = []
        self._first_with: dict[str, int] = {}
        self._starting_with: dict[str, int] = {}
        self._count = 0

    def group(self, tokens: list[Token]) -> list[Token]:
        result, index = [], 0
        while index < len(tokens):
            if _tab_at(tokens, index):
                tabs, index = _collect(tokens, index)
                result += self._render(tabs)
            else:
                result.append(tokens[index])
                index += 1
        return result

    def _render(self, tabs: list[_Tab]) -> list[Token]:
        self._count += 1
        number = self._count
        visible = [tab for tab in tabs if tab.condition is None or tab.condition in self._starting_with]
        selected = self._select(tabs, visible)
        heads = [markup(f'<div class="tabGroup" id="tabgroup_{number}">\n<ul role="tablist">\n')]
        panels, shown = [], set(visible)
        self._text.notes.anchors.add(f"tabgroup_{number}")
        for tab in tabs:
            panel = f"tabpanel_{number}_{tab.id}" + (f"_{tab.condition}" if tab.condition else "")
            self._text.notes.anchors.add(panel)
            data = {"data-tab": tab.id, "data-condition": tab.condition}
            state = {"tabindex": 0, "aria-selected": "true"} if tab is selected else {"tabindex": -1}
            link = attributes({"href": f"#{panel}", "role": "tab", "aria-controls": panel, **data, **state})
            item = attributes({"role": "presentation", **({} if tab in shown else _HIDDEN)})
            section = attributes({"id": panel, "role": "tabpanel", **data, **({} if tab is selected else _HIDDEN)})
            heads += [markup(f"<li{item}><a{link}>"), tab.title, markup("</a></li>\n")]
            panels += [markup(f"<section{section}>\n"), *self.group(tab.body), markup("</section>\n")]
        return [*heads, markup("</ul>\n"), *panels, markup("</div>\n")]

    def _select(self, tabs: list[_Tab], visible: list[_Tab]) -> _Tab:
        def warn(message: str) -> None:
            place = self._text.at(tabs[0].title, 0, len(tabs[0].title.content))
            self._text.report(codes.INVALID_TAB_GROUP.at(place, message))

        ids = [each for tab in visible for each in tab.id.split("+")]
        if twice := next((each for each, count in Counter(ids).items() if count > 1), None):
            warn(f"this tab group uses the id `{twice}` twice")
        by_id = {each: tab for tab in reversed(visible) for each in tab.id.split("+")}
        tables = (self._first_with, self._starting_with)
        for number in sorted({table[each] for table in tables for each in ids if each in table}):
            known = self._known[number]
            if len(known) != len(by_id) or by_id.keys() != set(known):
                listed = ", ".join(known[:_MAX_LISTED]) + ", …" * (len(known) > _MAX_LISTED)
                warn(f"this tab group shares only some ids with an earlier one, which has {listed}")
            if known[0] in by_id:
                return by_id[known[0]]
        if not visible:
            warn("no tab of this group is visible, because no condition is the first tab of an earlier group")
            return tabs[0]
        for each in ids:
            self._first_with.setdefault(each, len(self._known))
        self._starting_with[ids[0]] = len(self._known)
        self._known.append(list(dict.fromkeys(ids)))
        return visible[0]


def _collect(tokens: list[Token], index: int) -> tuple[list[_Tab], int]:
    """The tabs of the group that starts at `index`, and the index after it."""
    tabs: list[_Tab] = []
    level = tokens[index].level
    while index < len(tokens) and tokens[index].level >= level and tokens[index].type != "section_header":
        is_sibling = tokens[index].level == level
        if is_sibling and tokens[index].type == "hr":
            return tabs, index + 1
        if is_sibling and (tab := _tab_at(tokens, index)):
            tabs.append(tab)
            index += 3
        else:
            tabs[-1].body.append(tokens[index])
            index += 1
    return tabs, index
