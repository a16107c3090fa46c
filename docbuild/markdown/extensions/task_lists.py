"""`[ ]` and `[x]` at the start of a list item."""

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token

from docbuild.markdown.tokens import markup_token
from docbuild.system.lazy_regex import lazy_pattern

_BOX = lazy_pattern(r"\[([ xX])\]")


def install(md: MarkdownIt) -> None:
    md.core.ruler.before("heading_ids", "task_lists", _rule)


def _rule(state: StateCore) -> None:
    if not _BOX.search(state.src):
        return
    open_lists: list[Token] = []
    for index, token in enumerate(state.tokens):
        if token.tag in ("ul", "ol") and token.nesting > 0:
            open_lists.append(token)
        elif token.tag in ("ul", "ol"):
            open_lists.pop()
        elif index > 1 and state.tokens[index - 2].type == "list_item_open" and _replace_box(token):
            state.tokens[index - 2].attrJoin("class", "task-list-item")
            if "contains-task-list" not in str(open_lists[-1].attrs.get("class")):
                open_lists[-1].attrJoin("class", "contains-task-list")


def _replace_box(run: Token) -> bool:
    """Turn the brackets that open an inline run into a checkbox. False if it has none."""
    # The run's own content tells an escaped bracket from a real one.
    if not run.children or run.children[0].type != "text" or not _BOX.match(run.content):
        return False
    words = run.children[0]
    box = _BOX.match(words.content)
    if not box:
        return False
    words.content = words.content[box.end() :]
    checked = ' checked="checked"' if box[1] != " " else ""
    run.children.insert(0, markup_token(f'<input disabled="disabled" type="checkbox"{checked}>'))
    return True
