"""`:::video source="…":::`."""

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.rules_inline import StateInline

from docbuild.diagnostics import codes
from docbuild.links.placeholders import encode_placeholder
from docbuild.links.urls import runs_a_script
from docbuild.markdown.directives import BadDirective, directive_pattern, read_attributes
from docbuild.markdown.env import env_of
from docbuild.markdown.media_embeds import embedded_video
from docbuild.markdown.rule_helpers import match_inline, push_markup, starts
from docbuild.markdown.tokens import inline_runs

_VIDEO = directive_pattern("video")


def install(md: MarkdownIt) -> None:
    md.inline.ruler.before("link", "colon_video", _rule)
    md.core.ruler.push("lone_video", _unwrap)


@starts(":::")
def _rule(state: StateInline, silent: bool) -> bool:
    found = match_inline(state, ":", _VIDEO)
    if not found:
        return False
    env = env_of(state)
    location = env.locator.in_run(state.pos, len(found[0]))
    try:
        required = ("source", "thumbnail", "upload-date")
        given = read_attributes(found[1], "video", required, ("title", "max-width", "duration", "type"))
        if not given.get("max-width", "0").isdecimal():
            raise BadDirective("`max-width` must be a number of pixels")
        if runs_a_script(given["source"]):
            raise BadDirective("this `source` would run a script")
    except BadDirective as fault:
        env.report(codes.INVALID_VIDEO.at(location, str(fault), fault.help))
        return False
    if not silent:
        source = env.fill(given["source"], location)
        link = env.link(source, location)
        width = given.get("max-width")
        extra = {"title": given.get("title"), "style": width and f"max-width:{width}px;"}
        player = embedded_video(source, encode_placeholder(link) if link else None, extra)
        push_markup(state, player).tag = "video"
    state.pos = found.end()
    return True


def _unwrap(state: StateCore) -> None:
    """Hide the paragraph around a lone video, since a `<div>` cannot stand in a `<p>`."""
    if ":::" not in state.src:
        return
    for index, children in inline_runs(state.tokens):
        if len(children) == 1 and children[0].tag == "video" and state.tokens[index - 1].type == "paragraph_open":
            state.tokens[index - 1].hidden = state.tokens[index + 1].hidden = True
