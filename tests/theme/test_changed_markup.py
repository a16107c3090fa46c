"""A copied layout may add classes and attributes, in any order, and loses nothing by it."""

import re

import pytest

from docbuild.theme.markup import has_attribute, has_class
from docbuild.theme.postprocess import finish
from tests.helpers.sites import REPOSITORY

LAYOUT = (REPOSITORY / "themes/default/layout/base.jinja").read_text("utf-8")
WORDS = {"note": "Hinweis", "embedded": "Video", "task": "Aufgabe"}


def page_with(site, content):
    template = '{% extends "layout/base.jinja" %}{% set writes_headings = true %}'
    template += "{% block content %}" + content + "{% endblock %}"
    return site("-- a.md --\n").write("t/conceptual.html.primary.jinja", template).build().read("a.html")


def test_markdown_copy_is_the_article_of_a_changed_layout(site):
    layout = re.sub(r"<(article|main|body)\b", r"""<\1 class="wide" title='a > b'""", LAYOUT)
    layout = layout.replace("</body>", "<article>An advertisement</article></body>")
    built = site("-- a.md --\n# A\nText.\n", top={"docbuild": {"llmsTxt": True}})
    assert built.write("t/layout/base.jinja", layout).build().read("a.html.md") == "# A\n\nText.\n"


def test_outline_finds_headings_by_their_id(site):
    page = page_with(site, """<h2 class="x" id="one">One</h2><h3\ndata-id="no" id='two'>Two</h3><h2>None</h2>""")
    assert re.findall(r'class="db-level-(\d)"><a href="#(\w+)"', page) == [("2", "one"), ("3", "two")]


def test_zones_and_diagrams_are_found_among_other_attributes(site):
    page = page_with(site, "<div\nrange='v1'></div><pre><code id=d class='wide lang-mermaid'>a</code></pre>")
    assert 'id="db-zones"' in page
    assert "data-mermaid=" in page


def test_text_about_zones_and_diagrams_is_neither():
    html = '<p title="range">Write range="1" and class="lang-mermaid".</p><i class="lang-mermaids"></i>'
    assert not has_attribute(html, "range")
    assert not has_class(html, "lang-mermaid")


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        (r"<span id='f' class='big math'>\(x\)</span>", "<span id='f' class='big math'><math"),
        ('<pre class="a"><code id="f" class="lang-math b">x</code></pre>', '<div class="math"><math'),
        ("<code highlight-lines='2' class=x>a\nb</code>", '<mark class="line-highlight">b</mark>'),
        ('<div role="note" class="NOTE x"><h5 class="t">Note</h5></div>', ">Hinweis</h5>"),
        ('<iframe data-title="x" src="v"></iframe>', '<iframe title="Video" data-title'),
        (
            '<li class="task-list-item"><input type="checkbox" class="x" disabled />',
            'disabled  aria-label="Aufgabe">',
        ),
    ],
)
def test_content_is_finished_whatever_its_other_attributes(html, expected):
    assert expected in finish(html, WORDS, lambda formula, fault: pytest.fail(fault))


def test_brief_takes_a_paragraph_with_a_class(markdown):
    template = "-- t/conceptual.html.primary.jinja --\n{{ conceptual | brief }}"
    assert markdown('<p class="lead">One</p>\n\nTwo', template).read("a.html") == "One"
