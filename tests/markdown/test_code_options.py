"""Titles, line numbers and marked lines on code blocks."""

import re

import pytest

from docbuild.theme.code_blocks import draw_code_blocks
from tests.helpers.markdown_texts import outcome


@pytest.mark.parametrize(
    ("opening", "attributes"),
    [
        ('```py title="a b.py"', 'class="lang-py" data-title="a b.py"'),
        ("```title=a.py", 'data-title="a.py"'),
        ('```py linenums="7" hl_lines="1 3-4"', 'class="lang-py" data-first-line="7" highlight-lines="1,3-4"'),
        ("```{ .py title='a' }", 'class="lang-py" data-title="a"'),
        ("```py {1, 3-4} showLineNumbers", 'class="lang-py" data-first-line="1" highlight-lines="1,3-4"'),
        ("```py{2} startLineNumber=5", 'class="lang-py" data-first-line="5" highlight-lines="2"'),
        ("```py ins={1} del={2} ins={3}", 'class="lang-py" data-added-lines="1,3" data-removed-lines="2"'),
        ('```py showLineNumbers=false "title=word" frame="none" file=a', 'class="lang-py"'),
        ("```{r}", 'class="lang-{r}"'),
        ("[!code-py[](c.py?title=c.py&linenums=3#t)]", 'class="lang-py" data-title="c.py" data-first-line="3"'),
        ('[!code-py[](c.py "Tip")]', 'class="lang-py" title="Tip"'),
        (':::code source="c.py" title="c" mark="1":::', 'class="lang-python" highlight-lines="1" data-title="c"'),
    ],
)
def test_options_become_attributes(opening, attributes):
    html, findings, _, _ = outcome(f"{opening}\n")
    assert re.match("<pre><code ([^>]*)>", html)[1] == attributes
    assert not findings


@pytest.mark.parametrize("option", ['titel="a"', "linenums=first", "hl_lines=two"])
def test_bad_option_is_a_suggestion(option):
    (finding,) = outcome(f"```py {option}\n```")[1]
    assert (finding.severity, finding.code) == ("suggestion", "InvalidCodeOption")


def test_theme_draws_the_options():
    html = draw_code_blocks(outcome('```py title="<a>" linenums="9" {1} del={2}\n"""a\nb"""\n```')[0])
    assert html.startswith('<figure class="db-listing"><figcaption>&lt;a&gt;</figcaption><pre>')
    assert re.findall(r'<(\w+) class="line-highlight"><span [^>]*data-line="(..)"', html) == [
        ("mark", " 9"),
        ("del", "10"),
    ]
    assert re.sub("<[^>]*>", "", html.partition("</figcaption>")[2]).replace("&quot;", '"') == '"""a\nb"""\n\n'
