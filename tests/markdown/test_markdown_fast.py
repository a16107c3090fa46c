"""Each quick path gives what markdown-it's and Pygments' own machinery give."""

import re
import subprocess
import sys
import tarfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pygments.lexers import find_lexer_class_by_name

from docbuild.markdown.highlight import code_block
from docbuild.markdown.highlighting.fast_lexer import fast_lexer
from docbuild.markdown.highlighting.highlighter import highlight, highlight_with
from docbuild.markdown.highlighting.patterns import can_be_joined, join
from tests.helpers.markdown_texts import DIALECTS, documents, outcome, runs
from tests.helpers.sites import REPOSITORY

seeded = settings(max_examples=200, derandomize=True, database=None, deadline=None)

CASES = [
    "**a** *b* _c_ __d__ ***e*** a_b_c a*b*c * a ** b",
    '(**a**), "_b_" **`c`**: **a *b* c** *_a_* **a**b *a**',
    "`a` `` a`b `` ` a ` `  ` `a\nb` ``a` `",
    "[a](b.md) [*a* `b`](b.md#c) [a][r] [a][none] [a]() [[a]](b) [a](<b c>) [a](b(c))\n\n[r]: c.md",
    "[a][r]\n\n[r]: b.md\n'title'\n[r]: c.md",
    "a  \nb \nc\n   d\n\te\\\nf",
    '<a href="b.md">@u <xref:u></a> <xref:u> <xref href="u"></xref> a < b & c &amp; <br/>',
    "a\n===\nb\n---\n- c\n---\n> d\n===",
    "# a #\n#\n# \n#a\n## `b` c\n####### d\n# a\xa0",
    "```\na\n ```\n````py\n```\n````\n ```\n a\n```\n```\n    ```\nopen",
    "- a\n  b\n\n  c\n-\td\n\t- e\nf\n1. g\n2. h\n\n   ```\n   i\n   ```\n",
    "- a\n- b\n  c\n\n- d\n\n* e\n* * *\n1) f\n   - g\n   - h\n2) i\n\n3. j\n\n    k",
    "a\n| b | c |\n|-|-:|\n| `|` | [l](b.md) |\nd",
    "a\n   ",
]


def agree(source, extensions, **options):
    assert outcome(source, extensions, **options) == outcome(source, extensions, plain=True, **options)


@pytest.mark.parametrize("extensions", DIALECTS, ids=["default", "extensions", "options", "github"])
def test_written_cases(extensions):
    for source in CASES:
        for part in (source, *source.split(" "), *source.split("\n")):
            agree(part, extensions)


@seeded
@given(runs, st.sampled_from(DIALECTS))
def test_any_run(source, extensions):
    agree(source, extensions)


@seeded
@given(documents, st.sampled_from(DIALECTS), st.booleans())
def test_any_document(source, extensions, has_sections):
    agree(source, extensions, has_sections=has_sections)


yaml_words = st.sampled_from(["a", "Key", "1", "1.5", "true", *" .,-()[]`$/+#:|'", "  ", "...", "---"])
yaml_lines = st.builds(
    lambda key, value: f"k{''.join(key)}:{' v' if value else ''}{''.join(value)}\n",
    st.lists(st.sampled_from("a1 .-"), max_size=3),
    st.lists(yaml_words, max_size=4),
)


@settings(seeded, max_examples=1000)
@given(st.lists(yaml_lines | st.sampled_from(["\n", "a: \n", "a: (b)\n", "1: $c\n"]), min_size=1, max_size=4))
def test_flat_yaml_has_the_same_colours_line_by_line(lines):
    code = "".join(lines)
    expected = highlight_with(find_lexer_class_by_name("yaml")(), code)
    assert code_block(code, "yaml") == f'<pre><code class="lang-yaml">{expected}</code></pre>\n'


def test_equal_runs_keep_their_own_places():
    html = outcome("[a](b.md)\n\n- [a](b.md)\n")[0]
    assert re.findall(r'\["a.md",(\d+),(\d+)', html) == [("1", "5"), ("3", "7")]


@pytest.fixture(scope="module")
def real_pages(shared):
    pages = []
    for name in ("bench/prose", "sites/docfx", "sites/akka-net"):
        with tarfile.open(shared / f"data/{name}.tar.xz") as archive:
            members = [member for member in archive if member.name.endswith(".md")]
            chosen = members[:: len(members) // 12]
            pages += [archive.extractfile(member).read().decode(errors="replace") for member in chosen]
    return pages


def test_real_pages(real_pages):
    for number, source in enumerate(real_pages):
        agree(source, DIALECTS[number % 4 == 0])


CODE = [
    'Get-ChildItem -Path "$env:HOME/$(ls)" | Where-Object { $_ -gt 1 } # a\n<# .SYNOPSIS b #>\n@"\nc\n"@\n',
    'namespace A.B;\n[Fact]\n  public async Task<int> Größe(string s) => $"{s}" + @"a""b" + 0x1F; // c\n',
    "cat <<EOF\na $b\nEOF\nif [ -f \"$x\" ]; then echo 'a' `b` ${c:-1}; fi\n",
    'def f(a: int = 1):\n    """Doc."""\n    return f"{a!r:>3}" \\\n  + \'open\n@x\nclass É: ...\n',
    '<?xml version="1.0"?>\n<a b="c">&amp;<!-- d --><script>e = /f/g + `i${1}`</script><style>a{b:c}</style>',
    "SELECT a FROM b WHERE c = 'd'; -- e\n[f]\ng = 1\n\x01 ¤ }) ]",
]
LANGUAGES = ["powershell", "csharp", "bash", "python", "html", "typescript", "java", "go", "sql", "ini", "vb.net"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_fast_lexer_colours_as_pygments_does(language):
    plain = find_lexer_class_by_name(language)
    quick = {ascii_only: fast_lexer(plain, ascii_only=ascii_only) for ascii_only in (True, False)}
    for code in (*CODE, *(whole[len(whole) // 2 :] for whole in CODE)):
        assert highlight_with(quick[code.isascii()], code) == highlight_with(plain(), code)


def test_a_python_session_is_coloured_as_pygments_does():
    traceback = 'Traceback (most recent call last):\n  File "<stdin>", line 1, in f\n    f(1)\nValueError: no\n'
    plain = find_lexer_class_by_name("pycon")()
    for code in CODE:
        statement = ">>> " + code.strip().replace("\n", "\n... ") + "\n"
        for session in (code, statement, f"{statement}{traceback}>>>\n{statement}[1, 2]\n"):
            assert highlight(session, "pycon") == highlight_with(plain, session)


def test_real_code(real_pages):
    for page in real_pages:
        for language, code in re.findall(r"(?ms)^```(powershell|csharp|xml|json|yaml)\n(.*?)^```", page):
            assert highlight(code, language) == highlight_with(find_lexer_class_by_name(language)(), code)


def test_lexer_whose_patterns_cannot_be_joined_is_run_by_pygments():
    assert not can_be_joined("(?x) a # (", 0)
    assert highlight("[a]\nb = true\n", "toml").count("<span") == 3


def test_joined_patterns_keep_their_flags_and_references():
    joined = join([r"(a)(['\"])[(]\2", r"(?i)(b)\1", "."], 0)
    assert [found.lastgroup for found in joined.finditer("a'('BbA")] == ["r0", "r1", "r2"]


def test_nothing_that_parses_is_imported_until_it_is_needed():
    script = """if True:
        import sys
        import docbuild.links.resolver, docbuild.markdown.engine, docbuild.markdown.highlight
        import docbuild.markdown.rules.headings, docbuild.markdown.rules.section_headers
        def loaded(): return sorted({"markdown_it", "pygments", "emoji", "mdit_py_plugins"} & set(sys.modules))
        print(loaded())
        from docbuild.markdown.parser_factory import MarkdownSettings, make_parser
        make_parser(MarkdownSettings())
        print(loaded())
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=REPOSITORY)
    assert done.stdout.splitlines() == ["[]", "['markdown_it']"], done.stderr
