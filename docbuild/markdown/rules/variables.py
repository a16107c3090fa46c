"""`{{name}}`: the value of a variable, as text. This is installed only for a site that has variables."""

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

from docbuild.links.placeholders import strip_markers
from docbuild.markdown.env import env_of
from docbuild.markdown.rule_helpers import match_inline, starts
from docbuild.project.variables import VARIABLE, report_near_miss
from docbuild.system.lazy_regex import lazy_pattern

_VARIABLE = lazy_pattern(VARIABLE)


def install(md: MarkdownIt) -> None:
    md.inline.ruler.after("text", "variable", _rule)


@starts(r"\{\{")
def _rule(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, "{", _VARIABLE)
    if not found:
        return False
    env = env_of(state)
    variables = env.setup.settings.variables
    name = found["name"]
    if name not in variables:
        if not silent:
            report_near_miss(name, variables, env.report, env.locator.in_run(found.start("name"), len(name)))
        return False
    if not silent:
        state.append_pending(strip_markers(variables[name]))
    state.pos = found.end()
    return True
