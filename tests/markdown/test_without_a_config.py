"""A folder with no config is read as GitHub reads it."""

import pytest


@pytest.fixture
def folder(site):
    return lambda text: site(text).remove("docfx.json").build(metadata={"_enableSearch": False})


def home_page_hints(site):
    return [finding.help for finding in site.result.findings if finding.code == "NoHomePage"]


@pytest.mark.parametrize("name", ["README", "readme", "Home"])
def test_readme_is_the_home_page_and_keeps_its_own_path(folder, name):
    site = folder(
        f"-- {name}.md --\n# Harbour\n[T](docs/t.markdown)\n-- docs/t.markdown --\n[Up](../{name}.md#harbour)"
    )
    assert not site.result.findings
    assert site.html("index.html") == site.html(f"{name}.html")
    assert 'href="docs/t.html"' in site.html("index.html")
    assert 'href="../index.html#harbour"' in site.html("docs/t.html")


def test_index_goes_before_a_readme(folder):
    assert folder("-- README.md --\nRead\n-- index.md --\nIndex\n").html("index.html") == "<p>Index</p>"


def test_site_with_a_config_is_told_that_it_has_no_home_page(site):
    assert '"_homePage": {"README.md": true}' in home_page_hints(site("-- README.md --\na\n").build())[0]
    built = site(fileMetadata={"_homePage": {"README.md": True}}).build()
    assert not home_page_hints(built)
    assert built.html("index.html") == "<p>a</p>"


def test_what_github_renders(folder):
    site = folder("""
        -- index.md --
        Tide[^1] [[tide table]] [[TIDE table]] [[Times|Tide Table#High water]] [[Nowhere]]
        [a](Tide-Table) [b](docs/) [c](/docs/README.md) [d](/elsewhere)

        - [x] Moor

        [^1]: Twice a day.
        -- Tide-Table.md --
        ## High water
        -- docs/README.md --
        Docs
    """)
    html = site.html("index.html")
    for piece in (
        'class="footnote-ref"',
        'type="checkbox" checked="checked"',
        '<a href="Tide-Table.html">tide table</a> <a href="Tide-Table.html">TIDE table</a>',
        '<a href="Tide-Table.html#high-water">Times</a> [[Nowhere]]',
        '<a href="Tide-Table.html">a</a> <a href="docs/README.html">b</a> <a href="docs/README.html">c</a>',
        '<a href="/elsewhere">d</a>',
    ):
        assert piece in html
    assert [(finding.severity, finding.code) for finding in site.result.findings] == [
        ("suggestion", "WikiPageNotFound")
    ]
