"""Markdown as people really write it loses nothing, or a finding says what it loses."""

import pytest

from docbuild.links.placeholders import substitute
from docbuild.markdown.code_selection import select_tag
from docbuild.markdown.misplaced_front_matter import check_for_front_matter
from tests.helpers.markdown_texts import GITHUB, outcome
from tests.helpers.sites import squeeze

NEXT = '<h2 id="next">Next</h2>'


def rendered(source, extensions=()):
    """The HTML on one line with its links as written, and each finding's severity, code and line."""
    html, findings, _, _ = outcome(source, extensions)
    html = squeeze(substitute(html, lambda link, content: link.written))
    return html, sorted(f"{finding.severity} {finding.code} {finding.location.line}" for finding in findings)


@pytest.mark.parametrize(
    ("source", "html", "severity"),
    [
        ("a <textarea> b", "<p>a <textarea> b</textarea></p>", "suggestion"),
        ("- a <style> b\n- c", "<ul><li>a <style> b</style></li><li>c</li></ul>", "suggestion"),
        ("a <script> b\n\n<script>c</script>", "<p>a <script> b</script></p><script>c</script>", "suggestion"),
        ("<script>\na\n\nb", "<script>a</script><p>b</p>", "suggestion"),
        ('<iframe src="/a">', '<iframe src="/a"></iframe>', "suggestion"),
        ("<title>a", "<title>a</title>", "suggestion"),
        ("<pre>\na", "<pre>a</pre>", None),
        ("a <plaintext> b", "<p>a &lt;plaintext> b</p>", None),
        ("<!-- a\nb", "<!-- ab-->", "warning"),
        ("- <!-- a\n\n  b", "<ul><li><!-- a--><p>b</p></li></ul>", "warning"),
        ("<hr><!-- a\n\nb -->\n\n<!-- c -->", "<hr><!-- a--><p>b --&gt;</p><!-- c -->", "warning"),
        ('<div class="a>\nb', '&lt;div class="a>b', "warning"),
        ("<?php a", "&lt;?php a", "warning"),
        ("$$\na", r'<div class="math">\[a\]</div>', "suggestion"),
    ],
)
def test_what_is_left_open_does_not_swallow_the_page(source, html, severity):
    findings = [f"{severity} UnclosedMarkup 1"] if severity else []
    assert rendered(f"{source}\n\n## Next") == (html + NEXT, findings)


@pytest.mark.parametrize(
    "source",
    [
        "<!-- a\n\nb -->",
        "<div><!-- a\n\n<p>b</p> --></div>",
        '<script>\nif (a <b) write("<script><\\/script>")\n\n</script>',
        '<p><a href="/a"">b</a></p>',
        '<video>\n\n<source src="/a">\n\n</video>',
    ],
)
def test_what_is_closed_stays_as_it_is(source):
    html, findings = rendered(f"{source}\n\n## Next\n\n<b>")
    assert html.startswith(squeeze(source) + NEXT)
    assert not findings


def test_fence_and_fold_that_never_end_are_pointed_out():
    assert rendered("a\n```\nb\n\n## Next\n")[1] == ["suggestion UnclosedMarkup 2"]
    assert rendered("```\nb\n\n## Next\n```")[1] == []
    assert rendered("a\n\n<details>\n\n## Next\n")[1] == ["suggestion UnclosedMarkup 3"]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("\n---\ntitle: A\n---\nb", "warning 2 does not start"),
        ("<!-- c -->\n---\nTitle: A\nuid: a\n---\n", "warning 2 does not start"),
        ("# A\n\n---\nuid: a\n---\n", "warning 3 does not start"),
        (" ---\ntitle: A\n---\n", "warning 1 does not start"),
        ("---\ntitle: A\n\n# B\n", "warning 1 no closing"),
        ("----\ntitle: A\n----\n", "warning 1 not exactly"),
        ('+++\ntitle = "A"\n+++\n', "warning 1 TOML"),
        ("a\n\n---\ntitle: A\n---\n", "suggestion 3 does not start"),
        ("# A\n\n---\nNote: wet paint\n\n---\n", None),
        ("# A\n---\nexample: this one\n\nb\n", None),
        ("```\n---\ntitle: A\n---\n```\n", None),
        ("a\n\n---\n\nb: c\n\n---\n", None),
    ],
)
def test_misplaced_front_matter(body, expected):
    findings = []
    check_for_front_matter(body, "a.md", findings.append)
    if expected is None:
        assert not findings
        return
    severity, line, cause = expected.split(" ", 2)
    (finding,) = findings
    assert (finding.severity, finding.location.line) == (severity, int(line))
    assert cause in finding.message


@pytest.mark.parametrize(
    ("text", "severity"),
    [
        ("[a](b c.md)", "warning"),
        ('![a](b c.md "title")', "warning"),
        ("[a](b c.md#d)", "warning"),
        ("[a](b (1).png)", "warning"),
        ("[!include[](b c.md)]", "warning"),
        ("[r]: b c.md", "warning"),
        ("[a](https://example.org/b c)", "warning"),
        ("[a](gone away.md)", "suggestion"),
        ("[a] (a.md)", "suggestion"),
        ("cells[0](x, y) and [1] (see above) `[a](b c.md)`", None),
    ],
)
def test_link_that_a_space_breaks(markdown, text, severity):
    site = markdown(text, "-- b c.md --\nb\n-- b (1).png --\n\n")
    found = [finding.severity for finding in site.result.findings if finding.code == "SpaceInLink"]
    assert found == ([severity] if severity else [])


@pytest.mark.parametrize(
    ("row", "cells"),
    [
        ("| $-4 | [$-9] | c |", ["$-4", "[$-9]", "c"]),
        ("|$/a|b|$/c|", ["$/a", "b", "$/c"]),
        ("| $|x|$ | $-4 | [$-9] |", [r'<span class="math">\(|x|\)</span>', "$-4", "[$-9]"]),
        ("| $a|b$ | c | d |", [r'<span class="math">\(a|b\)</span>', "c", "d"]),
        ("| $|x|$ | c |", [r'<span class="math">\(|x|\)</span>', "c", ""]),
    ],
)
def test_dollar_signs_pair_only_within_a_cell(row, cells):
    html = rendered(f"{row}\n|-|-|-|\n{row}")[0]
    assert "".join(f"<td>{cell}</td>" for cell in cells).removesuffix("<td></td>") in html
    assert f"<th>{cells[0]}</th><th>{cells[1]}</th>" in html


@pytest.mark.parametrize(
    ("source", "extensions", "html"),
    [
        ("\xa0a\u3000\n\n- b \xa0\n\n&nbsp;", (), "<p>a</p><ul><li>b</li></ul><p>\xa0</p>"),
        ("$$a\nb$$\nc", (), r'<div class="math">\[ab\]</div><p>c</p>'),
        ("$$\na\nb $$\n\nc", (), r'<div class="math">\[ab\]</div><p>c</p>'),
        ("$$ is the shell's id\nhere", (), "<p>$$ is the shell's idhere</p>"),
        ("[a](/b){download .c} {word}", ("attributes",), '<p><a href="/b" download="" class="c">a</a> {word}</p>'),
        ("~a~ ~~b~~ ~/c and ~/d", GITHUB, "<p><del>a</del> <del>b</del> ~/c and ~/d</p>"),
        ("To a_b.c@d.org.", GITHUB, '<p>To <a href="mailto:a_b.c@d.org">a_b.c@d.org</a>.</p>'),
        ("git@d.org:a/b", GITHUB, "<p>git@d.org:a/b</p>"),
        ("http://localhost:80", GITHUB, '<p><a href="http://localhost:80">http://localhost:80</a></p>'),
        ("a$`b_*c`$", GITHUB, r'<p>a<span class="math">\(b_*c\)</span></p>'),
        ("$$a$$", GITHUB, r'<div class="math">\[a\]</div>'),
        ("|`a\\|b`|\n|-|", GITHUB, "<table><thead><tr><th><code>a|b</code></th></tr></thead></table>"),
    ],
)
def test_construct(source, extensions, html):
    assert rendered(source, extensions) == (html, [])


@pytest.mark.parametrize(
    ("language", "opening", "closing"),
    [
        ("js", "//#region a", "//#endregion"),
        ("ts", "// #region a", "// #endregion a"),
        ("java", "//region a", "//endregion"),
        ("xml", "<!-- #region a -->", "<!-- #endregion -->"),
        ("css", "/* #region a */", "/* #endregion */"),
        ("py", "# region a", "# endregion"),
        ("ps1", "#region a", "#endregion"),
        ("cpp", "#pragma region a", "#pragma endregion"),
        ("sql", "-- #region a", "-- #endregion"),
    ],
)
def test_region_that_an_editor_folds(language, opening, closing):
    lines = ["// region of the world", "region b", "c"]
    source = "\n".join(["d", opening, opening.replace(" a", " inner"), *lines, closing, closing, "e"])
    assert select_tag(source, "a", language).lines == lines
