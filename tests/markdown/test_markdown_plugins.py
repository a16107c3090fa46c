"""Stock markdown-it-py plugins work beside the built-in rules."""

from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.anchors import anchors_plugin
from mdit_py_plugins.attrs import attrs_block_plugin, attrs_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.container import container_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.field_list import fieldlist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from mdit_py_plugins.gfm import gfm_plugin
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from mdit_py_plugins.myst_role import myst_role_plugin
from mdit_py_plugins.section_ref import section_ref_plugin
from mdit_py_plugins.subscript import sub_plugin
from mdit_py_plugins.substitution import substitution_plugin
from mdit_py_plugins.superscript import superscript_plugin
from mdit_py_plugins.tasklists import tasklists_plugin
from mdit_py_plugins.texmath import texmath_plugin
from mdit_py_plugins.wordcount import wordcount_plugin

from docbuild.links.placeholders import FileLink, substitute
from tests.helpers.markdown_texts import EXTENSIONS, documents, outcome
from tests.helpers.sites import squeeze

box_plugin = partial(container_plugin, name="box")

STOCK = {
    admon_plugin: ("!!! tip\n    a", '<p class="admonition-title">Tip</p><p>a</p></div>'),
    amsmath_plugin: ("\\begin{align}\na\n\\end{align}", '<div class="math amsmath">'),
    partial(anchors_plugin, slug_func=str.upper): ("# ab", '<h1 id="AB">ab</h1>'),
    partial(attrs_plugin, spans=True): ("[a]{.b} `c`{#d}", '<span class="b">a</span> <code id="d">c</code>'),
    attrs_block_plugin: ("{#own .b}\n# a", '<h1 id="own" class="b">a</h1>'),
    colon_fence_plugin: (":::py\na\n:::", '<code class="block-py" >a</code>'),
    box_plugin: ("::: box\na\n:::", '<div class="box"><p>a</p></div>'),
    deflist_plugin: ("a\n:   b", "<dl><dt>a</dt><dd>b</dd></dl>"),
    dollarmath_plugin: ("$$\na\n$$", '<div class="math block">'),
    fieldlist_plugin: (":a: b", '<dl class="field-list"><dt>a</dt>'),
    footnote_plugin: ("a[^n]\n\n[^n]: b", '<li id="fn1" class="footnote-item"><p>b <a href="#fnref1"'),
    front_matter_plugin: ("---\na: b\n---\nc", "<p>c</p>"),
    gfm_plugin: ("- [x] ~a~", 'checked=""> <del>a</del>'),
    gfm_autolink_plugin: ("xmpp:a@b.org", '<a href="xmpp:a@b.org">'),
    myst_block_plugin: ("% a", "<!-- a -->"),
    myst_role_plugin: ("{a}`b`", '<code class="myst role">{a}[b]</code>'),
    section_ref_plugin: ("see §1.2", 'class="section-ref"'),
    sub_plugin: ("H~2~O ~~a~~", "H<sub>2</sub>O <del>a</del>"),
    substitution_plugin: ("a {{ b }}", '<span class="substitution" text="b"'),
    superscript_plugin: ("1^st^", "1<sup>st</sup>"),
    tasklists_plugin: ("- [x] a", '<input class="task-list-item-checkbox" checked="checked"'),
    texmath_plugin: ("$a$", "<eq>a</eq>"),
    wordcount_plugin: ("a b", "<p>a b</p>"),
}  # fmt: skip


def rendered(source, *plugins, extensions=()):
    """The HTML without placeholders, their targets and lines, the anchors and the outline."""
    html, findings, anchors, headings = outcome(source, extensions, plugins=plugins)
    assert not findings
    targets = []

    def note(link, content):
        is_file = isinstance(link, FileLink)
        if not is_file or link.target:
            targets.append((link.target if is_file else link.uid, link.location.line))
        return link.written if is_file else f"[{content}]"

    return squeeze(substitute(html, note)), targets, anchors, [(heading.id, heading.text) for heading in headings]


@pytest.mark.parametrize("plugin", STOCK, ids=lambda plugin: getattr(plugin, "func", plugin).__name__)
def test_stock_plugin_renders_its_construct(plugin):
    source, expected = STOCK[plugin]
    assert expected in rendered(source, plugin)[0]


@pytest.mark.parametrize(
    ("plugin", "source"),
    [
        (admon_plugin, "!!! tip\n    ## In\n    [a](b.md) @u"),
        (box_plugin, "::: box\n## In\n[a](b.md) @u\n:::"),
        (deflist_plugin, "t\n:   ## In\n    [a](b.md) @u"),
        (fieldlist_plugin, ":t: x\n    ## In\n    [a](b.md) @u"),
        (footnote_plugin, "[^n]: x\n    ## In\n    [a](b.md) @u\n\ny[^n]"),
        (footnote_plugin, "## In\n\ny^[see [a](b.md) @u]"),
        (gfm_plugin, "## In\n> [!NOTE]\n> [a](b.md) @u"),
    ],
)
def test_links_and_headings_within_a_construct_are_noted_at_their_lines(plugin, source):
    _, targets, anchors, outline = rendered(source, plugin)
    assert targets == [("b.md", 3), ("u", 3)]
    assert outline == [("in", "In")]
    assert "in" in anchors


def test_ids_that_a_plugin_writes_are_anchors():
    source = "{#block}\n[a]{#span}[^n]\n\n[^n]: b"
    anchors = rendered(source, attrs_block_plugin, partial(attrs_plugin, spans=True), footnote_plugin)[2]
    assert anchors == {"block", "span", "fn1", "fnref1"}


def test_permalink_is_no_part_of_the_outline():
    html, _, _, outline = rendered("## Tides", partial(anchors_plugin, permalink=True))
    assert html == '<h2 id="tides">Tides <a href="#tides" class="header-anchor">¶</a></h2>'
    assert outline == [("tides", "Tides")]


@pytest.mark.parametrize("plugin", [footnote_plugin, tasklists_plugin, deflist_plugin])
def test_plugin_replaces_the_extension_for_its_construct(plugin):
    source = STOCK[plugin][0]
    assert rendered(source, plugin, extensions=("footnotes", "tasklists", "definitionlists")) == rendered(
        source, plugin
    )


def with_a_class(md):
    def render(renderer, tokens, index, options, env):
        tokens[index].attrSet("class", "own")
        return renderer.renderToken(tokens, index, options, env)

    for kind in ("link_open", "image", "heading_open"):
        md.add_render_rule(kind, render)


def calling_ours(md):
    for kind in ("link_open", "image", "heading_open"):
        ours = md.renderer.rules[kind]
        md.add_render_rule(kind, lambda renderer, *arguments, ours=ours: ours(*arguments))


@pytest.mark.parametrize("plugin", [with_a_class, calling_ours])
def test_replaced_render_rules_keep_links_and_the_outline(plugin):
    html, targets, _, outline = rendered("## In\n[a](b.md)\n![c](d.png)\n[e](xref:u) f", plugin)
    assert targets == [("b.md", 2), ("d.png", 3), ("u", 4)]
    assert outline == [("in", "In")]
    assert html.startswith('<h2 id="in"')
    assert html.endswith("[e] f</p>")


def test_replaced_parse_rule_keeps_links():
    from markdown_it.rules_inline import link

    assert rendered("a\n\n[b](c.md)", lambda md: md.inline.ruler.at("link", link))[1] == [("c.md", 3)]


def test_plugin_may_render_markdown_with_no_env():
    def captions(md):
        md.add_render_rule("fence", lambda renderer, tokens, index, options, env: md.render(tokens[index].content))

    html, targets, _, _ = rendered("a\n\n```\n*b* [c](d.md)\n```", captions)
    assert html == '<p>a</p><p><em>b</em> <a href="d.md">c</a></p>'
    assert targets == [("d.md", 4)]


def test_text_rule_and_highlight_option_are_honoured():
    def shouting(md):
        md.add_render_rule("text", lambda renderer, tokens, index, options, env: tokens[index].content.upper())
        md.options.highlight = lambda code, language, attributes: f"<pre>{language}</pre>"

    assert rendered("a\n```b\nc\n```", shouting)[0] == "<p>A</p><pre>b</pre>"


@settings(max_examples=100, derandomize=True, database=None, deadline=None)
@given(documents, st.sampled_from([(), EXTENSIONS]))
def test_plugins_change_nothing_else_and_work_together(source, extensions):
    assert outcome(source, extensions, plugins=(wordcount_plugin,)) == outcome(source, extensions)
    assert isinstance(outcome(source, extensions, plugins=tuple(STOCK))[0], str)
