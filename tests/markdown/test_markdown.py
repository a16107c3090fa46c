import pytest

from tests.helpers.sites import squeeze

CODE = """
-- inc/Pot.cs --
class Pot {
    #region Boil
    // <heat>
\tHeat();
    // </heat>
    #endregion
}
"""


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("## 3. Salt & `pepper` ?\n## ?\n## ?", ['id="3-salt--pepper-"', 'id="section"', 'id="section-1"']),
        ('## <a name="Own"></a>Title', '<h2 id="Own">Title</h2>'),
        ("~~x~~ :rocket: a:x: :nope:", "<p><del>x</del> 🚀 a:x: :nope:</p>"),
        ("$a<b$ and $5 or $6", r'<p><span class="math">\(a&lt;b\)</span> and $5 or $6</p>'),
        ("$$\nx\n$$\nafter", r'<div class="math">\[x\]</div><p>after</p>'),
        ("(www.example.org/a_(b)).", '<p>(<a href="http://www.example.org/a_(b)">www.example.org/a_(b)</a>).</p>'),
        ("https://example.org/a(b", "<p>https://example.org/a(b</p>"),
        ("http://localhost:80 [https://example.org]", "<p>http://localhost:80 [https://example.org]</p>"),
        (
            "**https://example.org**",
            '<p><strong><a href="https://example.org">https://example.org</a></strong></p>',
        ),
        (
            "> q\n> [!tip]\n> - a\n> [!div id='d']\n> b",
            '<blockquote><p>q</p></blockquote><div class="TIP"><h5>Tip</h5><ul><li>a</li></ul></div>'
            "<div id='d'><p>b</p></div>",
        ),
        ("> ```\n> [!NOTE]\n> ```", "<blockquote><pre><code>[!NOTE]</code></pre></blockquote>"),
        ("> [!VIDEO https://youtu.be/k?t=1]", ['src="https://www.youtube-nocookie.com/embed/k?t=1&amp;rel=0"']),
        ("![](https://example.org/a.mp3)", ['<audio width="500" controls=""><source type="audio/mpeg"']),
        (
            "t\na | `b|c`\n- | -:\n1 \\| 2 |\nafter",
            '<p>t</p><table><thead><tr><th>a</th><th style="text-align: right;"><code>b|c</code></th></tr></thead>'
            '<tbody><tr><td>1 | 2</td><td style="text-align: right;"></td></tr></tbody></table><p>after</p>',
        ),
        (
            ':::row:::\n    :::column span="2":::\n        # T\n    :::column-end:::\n:::row-end:::',
            '<section class="row"><div class="column span2"><h1 id="t">T</h1></div></section>',
        ),
        (
            '::: zone pivot="a, b"\n```\n::: zone-end\n```\n::: zone-end',
            '<div class="zone has-pivot" data-pivot="a b"><pre><code>::: zone-end</code></pre></div>',
        ),
        (':::no-loc text="*<T>*":::', "<p>*&lt;T&gt;*</p>"),
        (':::image type="icon" source="/i.png":::', '<p><img src="/i.png" role="presentation"></p>'),
        ("a <b>bold\n\nplain</div> x</br>", "<p>a <b>bold</b></p><p>plain x<br></p>"),
        ("<details>\n\ntext\n\n</details>", "<details><p>text</p></details>"),
        ("```js\nlet a = '<'\n```", ['<code class="lang-js"><span class="kd">let</span>', "&#x27;&lt;&#x27;"]),
        ('```"><b>\nx\n```', '<pre><code class="lang-&quot;&gt;&lt;b&gt;">x</code></pre>'),
        ("`{{Compat}}`\n\n    {{Compat}}", "<p><code>{{Compat}}</code></p><pre><code>{{Compat}}</code></pre>"),
    ],
)
def test_constructs(markdown, text, html):
    # The theme goes on to turn math into MathML.
    built = markdown(text, "-- t/conceptual.html.primary.tmpl --\n{{{rawTitle}}}{{{conceptual}}}\n")
    assert built.codes == []
    if isinstance(html, list):
        assert [piece for piece in html if piece not in built.html("a.html")] == []
    else:
        assert built.html("a.html") == html


@pytest.mark.parametrize(
    ("extension", "text", "html"),
    [
        ("abbreviations", "*[AB]: x\nAB, ABC", '<p><abbr title="x">AB</abbr>, ABC</p>'),
        (
            "attributes",
            "## T {#i .c}\n\n*e*{k=v} {word}",
            '<h2 id="i" class="c">T</h2><p><em k="v">e</em> {word}</p>',
        ),
        (
            "autoidentifiers",
            "## 1. Größe 2.0\n[1. Größe 2.0]",
            'id="groesse-2.0">1. Größe 2.0</h2><p><a href="#groesse-2.0"',
        ),
        ({"AutoLinks": {"UseHttpsForWWWLinks": True}}, "www.example.org", 'href="https://www.example.org"'),
        ("bootstrap", "![](/a.png)", 'class="img-fluid"'),
        ("citations", '""a"" "b"', "<p><cite>a</cite> &quot;b&quot;</p>"),
        ("customcontainers", "::: a\n::b::\n:::", '<div class="a"><p><span>b</span></p></div>'),
        ("definitionlists", "A\nB\n:   x\nC\n:   y", "<dl><dt>A</dt><dt>B</dt><dd>x</dd><dt>C</dt><dd>y</dd></dl>"),
        ("emojis", "a :) b;)", "<p>a 😃 b;)</p>"),
        ("emphasisextras", "~a~ ~~b~~ ==*c*==", "<p><sub>a</sub> <del>b</del> <mark><em>c</em></mark></p>"),
        ("figures", "^^^\na\n^^^ b", "<figure><p>a</p><figcaption>b</figcaption></figure>"),
        ("footers", "^^ a", "<footer>a</footer>"),
        ("footnotes", "a[^n]\n\n[^n]: b", '<li id="fn:1"><p>b<a href="#fnref:1" class="footnote-back-ref">'),
        ("gfm-pipetables", "|a|\n|-|\n|1|2|", "<tr><td>1</td></tr>"),
        ("gridtables", "+---+---+\n| a     |\n+---+---+\n| b | c |\n+---+---+", '<td colspan="2">a</td>'),
        ("hardlinebreak", "a\nb", "<p>a<br>b</p>"),
        ("listextras", "IV) a\nV) b", '<ol type="I" start="4"><li>a</li><li>b</li></ol>'),
        ("nofollowlinks", "[a](/b)", '<a href="/b" rel="nofollow">'),
        ("nohtml", "<b>a</b>", "<p>&lt;b&gt;a&lt;/b&gt;</p>"),
        ("smartypants", '"*a*" it\'s -- b', "<p>“<em>a</em>” it's – b</p>"),
        ("tasklists", "- [x] a", '<li class="task-list-item"><input disabled="disabled" type="checkbox" checked'),
    ],
)
def test_extensions_are_off_until_named(markdown, extension, text, html):
    assert html not in markdown(text).html("a.html")
    built = markdown(text, extensions=[extension])
    assert html in built.html("a.html")
    assert built.codes == []


def test_includes_are_parsed_alone_and_their_links_start_at_their_file(markdown):
    built = markdown(
        "[!INCLUDE [x](inc/block.md)]\n\n[see [!include[](inc/word.md)]](b.md)",
        """
        -- inc/block.md --
        ---
        title: dropped
        ---
        ## Part
        [b](../b.md) <a href="b.md">raw</a>
        -- inc/word.md --
        - *word*
        -- b.md --
        [back](a.md#part)
        """,
    )
    assert built.codes == []
    assert built.html("a.html") == (
        '<h2 id="part">Part</h2><p><a href="b.html">b</a> <a href="b.html">raw</a></p>'
        '<p><a href="b.html">see - <em>word</em></a></p>'
    )


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("[!code-text[](inc/Pot.cs#L4)]", "Heat();\n"),
        ("[!code-text[](inc/Pot.cs?range=7,1)]", "}\nclass Pot {\n"),
        ("[!code-text[](inc/Pot.cs?start=4&end=4&dedent=2)]", "  Heat();\n"),
        (':::code language="text" source="~/inc/Pot.cs" id="HEAT":::', "Heat();\n"),
    ],
)
def test_snippet_selection(markdown, line, code):
    assert f'<code class="lang-text">{code}</code>' in markdown(line, CODE).read("a.html")


def test_later_tab_group_follows_the_first(markdown):
    html = markdown("# [A](#tab/a)\n1\n# [B](#tab/b)\n2\n***\n# [B](#tab/b)\n# [A](#tab/a)\n").html("a.html")
    assert '<section id="tabpanel_2_a" role="tabpanel" data-tab="a">' in html
    assert '<section id="tabpanel_2_b" role="tabpanel" data-tab="b" aria-hidden="true" hidden="hidden">' in html


@pytest.mark.parametrize(
    ("text", "where", "advice"),
    [
        ("- a\n  > b [!include[](inc/Pot.sc)]", "include-not-found a.md:2:19", "Pot.cs"),
        ("[!include[](a.md)]", "circular-reference a.md:1:13", ""),
        ("\n[!code[](inc/Pot.cs#Boll)]", "codesnippet-not-found a.md:2:10", "boil"),
        ("> [!NOTE] text", "invalid-note-section a.md:1:10", "next line"),
        ('x :::image source="/a.png" alt="a":::', "invalid-image a.md:1:3", ""),
        (':::code sorce="inc/Pot.cs":::', "invalid-code a.md:1:1", "source"),
        (':::row:::\n  ::: zone pivot="a"\n:::row-end:::', "invalid-zone a.md:2:3", "zone-end"),
        ("# [A](#tab/a)\n# [B](#tab/a)", "invalid-tab-group a.md:1:3", ""),
        ("---\na: 1\ntitle: a: b\n---\n", "invalid-yaml-header a.md:3:9", "quotes"),
        ("---\na: 1\na: 2\n---\n", "DuplicateKey a.md:3:1", ""),
    ],
)
def test_faults_are_located_and_the_page_is_built(markdown, text, where, advice):
    built = markdown(text, CODE)
    assert built.where == where
    assert advice in (built.finding.help or "")
    assert built.has("a.html")


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("<!-- <h1>c</h1> -->\n# A &amp; `b`\nc", 'A &amp; b|<h1 id="a--b">A &amp; <code>b</code></h1>'),
        ("c\n# A", "A|"),
        ("---\ntitle: 1.10\n---\n# A", '1.10|<h1 id="a">A</h1>'),
    ],
)
def test_title(markdown, text, parts):
    template = "-- t/conceptual.html.primary.tmpl --\n{{title}}|{{{rawTitle}}}\n"
    assert squeeze(markdown(text, template).read("a.html")) == parts


def test_notebook_cell(markdown):
    notebook = '-- inc/n.ipynb --\n{"cells": [{"metadata": {"name": "brew"}, "source": ["a <\\n", "b"]}]}\n'
    assert "<code>a &lt;\nb</code>" in markdown("[!notebook[](inc/n.ipynb?name=brew)]", notebook).read("a.html")
    assert markdown("[!notebook[](inc/n.ipynb?name=brow)]", notebook).where == "tag-not-found a.md:1:14"
