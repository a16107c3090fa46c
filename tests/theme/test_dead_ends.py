"""What the theme shows for a cross reference or a top-bar entry that leads nowhere."""

import pytest

from docbuild.links.uid_names import name_of_uid


@pytest.mark.parametrize(
    ("uid", "wanted", "name"),
    [
        ("Microsoft.EntityFrameworkCore.DbContext.Entry*", "nameWithType", "DbContext.Entry"),
        ("Microsoft.EntityFrameworkCore.DbContext.Entry*", "name", "Entry"),
        ("Microsoft.EntityFrameworkCore.DbContext", "nameWithType", "Microsoft.EntityFrameworkCore.DbContext"),
        ("System.String.Length", "nameWithType", "String.Length"),
        ("System.IO.File", "nameWithType", "System.IO.File"),
        ("System.IO.File.Exists*", "fullName", "System.IO.File.Exists"),
        ("System.Collections.Generic.List`1", "name", "List<T>"),
        ("Shop.Basket`2.#ctor(System.Int32@,Shop.Bag{`0})", "name", "Basket<T1,T2>(Int32, Bag<T>)"),
        ("Shop.Basket.Add``1(``0)", "nameWithType", "Basket.Add<T>(T)"),
        ("guide.getting-started", "name", "guide.getting-started"),
    ],
)
def test_name_is_made_from_the_uid(uid, wanted, name):
    assert name_of_uid(uid, wanted) == name


TEXT = "<xref:Shop.Data.DbContext.Entry%2A?displayProperty=nameWithType> [the *tea*](xref:Shop.Tea) @someone"


def test_theme_shows_an_unknown_uid_as_a_name_and_a_link_as_its_text(markdown):
    built = markdown(TEXT)
    assert built.html("a.html") == (
        '<p><span class="xref">DbContext.Entry</span> <span class="xref">the <em>tea</em></span> @someone</p>'
    )
    assert built.codes == ["UidNotFound", "UidNotFound"]


@pytest.mark.parametrize("template", ["tmpl --\n{{{conceptual}}}", "jinja --\n{{ conceptual }}"])
def test_own_template_gets_the_text_that_docfx_gives(markdown, template):
    html = markdown(TEXT, f"-- t/conceptual.html.primary.{template}").html("a.html")
    assert "&lt;xref:Shop.Data.DbContext.Entry%2A?displayProperty=nameWithType&gt;" in html
    assert '<a href="xref:Shop.Tea">' in html


def test_top_bar_entry_that_leads_nowhere_is_text(site):
    toc = "[{name: Home, href: a.md}, {name: API, href: api/}, {name: Blog, href: /blog/}]"
    page = site(f"-- a.md --\n-- toc.yml --\n{toc}\n").build().read("a.html")
    assert "<li><span>API</span></li>" in page
    assert '<a href="/blog/">Blog</a>' in page
