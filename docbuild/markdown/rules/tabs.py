"""Tabs: headings that are one link to `#tab/ID` or `#tab/ID/CONDITION`."""

from collections import Counter

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from msgspec import Struct

from docbuild.diagnostics import codes
from docbuild.markdown.env import ParseEnv, env_of
from docbuild.markdown.html import attributes
from docbuild.markdown.tokens import markup_token
from docbuild.system.lazy_regex import lazy_pattern

_TAB = lazy_pattern(r"#tab/([A-Za-z0-9-]+(?:\+[A-Za-z0-9-]+)*)(?:/([A-Za-z0-9-]+))?")
_MAX_LISTED = 20
_HIDDEN = {"aria-hidden": "true", "hidden": "hidden"}


class _Tab(Struct, eq=False):
    id: str
    condition: str | None
    title: Token
    body: list[Token]

    def data_attributes(self) -> dict[str, str | None]:
        return {"data-tab": self.id, "data-condition": self.condition}


def install(md: MarkdownIt) -> None:
    md.core.ruler.push("tabs", _rule)


def _rule(state: StateCore) -> None:
    if "#tab/" in state.src:
        state.tokens = _Grouper(env_of(state)).group(state.tokens)


def _tab_at(tokens: list[Token], index: int) -> _Tab | None:
    """Give the tab that the token at `index` starts, if it does."""
    children = tokens[index + 1].children if tokens[index].type == "heading_open" else None
    if not children or children[0].type != "link_open" or children[-1].type != "link_close":
        return None
    found = _TAB.fullmatch(str(children[0].attrs["href"]))
    if not found or any(child.type == "link_open" for child in children[1:]):
        return None
    return _Tab(found[1], found[2], tokens[index + 1].copy(children=children[1:-1]), [])


class _Grouper:
    """Turns the tab headings of one text, and the blocks under them, into tab groups."""

    def __init__(self, env: ParseEnv) -> None:
        self._env = env
        self._group_count = 0
        # The ids of each group that chose its own tab, which later groups with the same ids follow.
        self._leaders: list[list[str]] = []
        # By id: the number of the first leader that has it, and of the last that starts with it.
        self._first_with: dict[str, int] = {}
        self._starting_with: dict[str, int] = {}

    def group(self, tokens: list[Token]) -> list[Token]:
        result = []
        index = 0
        while index < len(tokens):
            if _tab_at(tokens, index):
                tabs, index = _collect(tokens, index)
                result += self._render(tabs)
            else:
                result.append(tokens[index])
                index += 1
        return result

    def _render(self, tabs: list[_Tab]) -> list[Token]:
        self._group_count += 1
        number = self._group_count
        visible = [tab for tab in tabs if tab.condition is None or tab.condition in self._starting_with]
        selected = self._select(tabs, visible)
        shown = set(visible)
        anchors = self._env.page.anchors
        anchors.add(f"tabgroup_{number}")
        heads = [markup_token(f'<div class="tabGroup" id="tabgroup_{number}">\n<ul role="tablist">\n')]
        panels = []
        for tab in tabs:
            panel = f"tabpanel_{number}_{tab.id}" + (f"_{tab.condition}" if tab.condition else "")
            anchors.add(panel)
            heads += _head(tab, panel, is_shown=tab in shown, is_selected=tab is selected)
            panels += _panel(tab, panel, self.group(tab.body), is_selected=tab is selected)
        return [*heads, markup_token("</ul>\n"), *panels, markup_token("</div>\n")]

    def _select(self, tabs: list[_Tab], visible: list[_Tab]) -> _Tab:
        """Choose the tab that a group opens with: that of an earlier group with its ids, or else its first."""
        ids = [name for tab in visible for name in tab.id.split("+")]
        repeated = [name for name, count in Counter(ids).items() if count > 1]
        if repeated:
            self._warn(tabs, f"this tab group uses the id `{repeated[0]}` twice")
        by_id = {name: tab for tab in reversed(visible) for name in tab.id.split("+")}
        for leader in self._leaders_with(ids):
            if len(leader) != len(by_id) or by_id.keys() != set(leader):
                listed = ", ".join(leader[:_MAX_LISTED]) + (", …" if len(leader) > _MAX_LISTED else "")
                self._warn(tabs, f"this tab group shares only some ids with an earlier one, which has {listed}")
            if leader[0] in by_id:
                return by_id[leader[0]]
        if not visible:
            message = "no tab of this group is visible, because no condition is the first tab of an earlier group"
            self._warn(tabs, message)
            return tabs[0]
        for name in ids:
            self._first_with.setdefault(name, len(self._leaders))
        self._starting_with[ids[0]] = len(self._leaders)
        self._leaders.append(list(dict.fromkeys(ids)))
        return visible[0]

    def _leaders_with(self, ids: list[str]) -> list[list[str]]:
        numbers = {self._first_with[name] for name in ids if name in self._first_with}
        numbers |= {self._starting_with[name] for name in ids if name in self._starting_with}
        return [self._leaders[number] for number in sorted(numbers)]

    def _warn(self, tabs: list[_Tab], message: str) -> None:
        title = tabs[0].title
        location = self._env.locator.in_block(title, 0, len(title.content))
        self._env.report(codes.INVALID_TAB_GROUP.at(location, message))


def _head(tab: _Tab, panel: str, *, is_shown: bool, is_selected: bool) -> list[Token]:
    item = {"role": "presentation"}
    if not is_shown:
        item |= _HIDDEN
    link = {"href": f"#{panel}", "role": "tab", "aria-controls": panel, **tab.data_attributes()}
    link |= {"tabindex": "0", "aria-selected": "true"} if is_selected else {"tabindex": "-1"}
    return [markup_token(f"<li{attributes(item)}><a{attributes(link)}>"), tab.title, markup_token("</a></li>\n")]


def _panel(tab: _Tab, panel: str, body: list[Token], *, is_selected: bool) -> list[Token]:
    section = {"id": panel, "role": "tabpanel", **tab.data_attributes()}
    if not is_selected:
        section |= _HIDDEN
    return [markup_token(f"<section{attributes(section)}>\n"), *body, markup_token("</section>\n")]


def _collect(tokens: list[Token], index: int) -> tuple[list[_Tab], int]:
    """Collect the tabs of the group that starts at `index`, and give the index after it."""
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
