"""`docbuild.variables`."""

import pytest

from tests.helpers.sites import assert_equals_a_clean_build, schema, string

VARIABLES = {"version": "3.2", "name": "*<Tern>* & @co", "repo": "https://example.org/a b", "tool": {"port": 80}}
NAME = "*&lt;Tern&gt;* &amp; @co"


@pytest.fixture
def build(site):
    return lambda text: site(text, top={"docbuild": {"variables": VARIABLES}}).build()


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("{{version}} {{ name }} {{tool.port}}", f"<p>3.2 {NAME} 80</p>"),
        ("## New in {{version}}", '<h2 id="new-in-32">New in 3.2</h2>'),
        (r"\{{version}} `{{version}}` {{other}}", "<p>{{version}} <code>{{version}}</code> {{other}}</p>"),
        ('[a](v{{ version }}.md "{{version}}")', '<p><a href="v3.2.html" title="3.2">a</a></p>'),
        ("[a][r]\n\n[r]: {{repo}}/c", '<p><a href="https://example.org/a%20b/c">a</a></p>'),
        ("![{{version}}](/{{version}}.png)", '<p><img src="/3.2.png" alt="3.2"></p>'),
        ("https://a.org/{{ version }}/b", '<p><a href="https://a.org/3.2/b">https://a.org/3.2/b</a></p>'),
        ("<https://a.org/{{version}}>", '<p><a href="https://a.org/3.2">https://a.org/3.2</a></p>'),
        ('<p><a href="v{{version}}.md">{{name}}</a></p>', f'<p><a href="v3.2.html">{NAME}</a></p>'),
        ("<script>{{version}}</script>", "<script>{{version}}</script>"),
        ("[!include[](v{{ version }}.md)]", "<p>In 3.2</p>"),
        ("```\n{{version}}\n```", "<pre><code>{{version}}</code></pre>"),
        ("```text variables\n{{name}}\n```", f'<pre><code class="lang-text">{NAME}</code></pre>'),
        ("[!code-text[](v3.2.md?variables=true)]", '<pre><code class="lang-text">In 3.2</code></pre>'),
    ],
)
def test_in_markdown(build, text, html):
    site = build(f"-- a.md --\n{text}\n-- v3.2.md --\nIn {{{{version}}}}\n")
    assert site.html("a.html") == html
    assert not site.findings


def test_in_titles_tocs_and_yaml_and_after_a_change(build, tmp_path):
    site = build(f"""
        -- toc.yml --
        - name: Version {{{{version}}}}
          href: a.md?v={{{{version}}}}
        -- a.md --
        ---
        title: Tern {{{{version}}}}
        ---
        -- t/schemas/Kit.schema.json --
        {schema({"text": string("markdown"), "link": string("href")})}
        -- t/Kit.html.primary.tmpl --
        {{{{{{text}}}}}}{{{{link}}}}
        -- b.yml --
        ### YamlMime:Kit
        text: "*{{{{version}}}}*"
        link: https://example.org/{{{{version}}}}
    """)
    site.edit("docfx.json", '"3.2"', "3.10").build()
    assert site.json("toc.json")["items"][0].items() >= {"name": "Version 3.10", "href": "a.html?v=3.10"}.items()
    assert "<title>Tern 3.10</title>" in site.read("a.html")
    assert site.html("b.html") == "<p><em>3.10</em></p>https://example.org/3.10"
    assert_equals_a_clean_build(site, tmp_path / "clean")


@pytest.mark.parametrize(
    ("files", "where"),
    [
        ("-- a.md --\n\nIn {{verison}}", "a.md:2:6"),
        ("-- a.md --\n[a](https://example.org/{{Version}})", "a.md:1:5"),
        ("-- a.md --\n```sh variables\n{{versio}}\n```", "a.md:1:1"),
        ("-- a.md --\na\n-- toc.yml --\n- name: a {{versions}}", "toc.yml:1:9"),
    ],
)
def test_near_miss_is_reported(build, files, where):
    site = build(files)
    assert (site.where, site.finding.help) == (f"UnknownVariable {where}", "did you mean `version`?")
