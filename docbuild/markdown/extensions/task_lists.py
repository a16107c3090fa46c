"""`[ ]` and `[x]` at the start of a list item."""

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore

from docbuild.markdown.rule_helpers import markup
from docbuild.markdown.tokens import Token
from docbuild.system.lazy_regex import lazy_pattern

_BOX = lazy_pattern(r"\[([ xX])\]")


def install(md: MarkdownIt) -> None:
    md.core.ruler.before("heading_ids", "task_lists", _rule)


def _rule(state: StateCore) -> None:
    lists: list[Token] = []
    for index, token in enumerate(state.tokens):
        if token.tag in ("ul", "ol"):
            lists = [*lists, token] if token.nesting > 0 else lists[:-1]
        children = token.children if index > 1 and state.tokens[index - 2].type == "list_item_open" else None
        if (
            children
            and children[0].type == "text"
            and _BOX.match(token.content)
            and (box := _BOX.match(children[0].content))
        ):
            checked = ' checked="checked"' if box[1] != " " else ""
            children[0].content = children[0].content[box.end() :]
            children.insert(0, markup(f'<input disabled="disabled" type="checkbox"{checked}>'))
            state.tokens[index - 2].attrJoin("class", "task-list-item")
            if "contains-task-list" not in str(lists[-1].attrs.get("class")):
                lists[-1].attrJoin("class", "contains-task-list")
