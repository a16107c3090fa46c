"""A live preview in Chromium."""

from tests.helpers.previews import eventually, previewing
from tests.helpers.sites import schema, string

FILLER = "\n\n".join(f"Paragraph {number}." for number in range(120))
SITE = f"""
-- toc.yml --
- href: a.md
- href: b.md
- name: Group
  items:
  - href: note.yml
-- b.md --
# B
-- note.yml --
### YamlMime:Note
title: A note
body: first body
-- t/schemas/Note.schema.json --
{schema({"title": string(), "body": string("markdown")}, additionalProperties=False)}
-- t/public/main.css --
h1 {{ color: rgb(1, 2, 3); }}
"""
ARTICLE = f"# A\n\n# [One](#tab/one)\n\nin one\n\n# [Two](#tab/two)\n\nin two\n\n---\n\n{FILLER}\n\nfirst ending\n"


def connected(page):
    page.wait_for_selector("html[data-preview=connected]", state="attached")
    return page


def marked(page):
    """Whether the mark is still there tells whether the page has been loaded again."""
    connected(page).evaluate("window.mark = true")
    return page


def test_edit_break_recover_and_delete(site, browse):
    project = site(SITE).write("a.md", ARTICLE)
    with previewing(project.root) as preview:
        page = connected(browse(f"{preview.address}note.html"))
        panel = page.locator("docbuild-findings details")
        project.edit("note.yml", "first body", "second body")
        page.get_by_text("second body").wait_for()

        marked(page)
        with preview.building():
            project.edit("note.yml", "body: second", "bodi: third")
        panel.get_by_text("error[ViolateSchema]").wait_for()
        assert "note.yml:3:1\n3 | bodi: third body\n  | ^^^^" in panel.inner_text()
        assert page.evaluate("window.mark")
        assert "second body" in preview.get("/note.html").text

        project.edit("note.yml", "bodi", "body")
        page.locator("article").get_by_text("third body").wait_for()
        assert connected(page).locator("docbuild-findings").count() == 0

        text = (project.root / "note.yml").read_text("utf-8")
        project.remove("note.yml")
        page.get_by_role("heading", name="Page not found").wait_for()
        project.write("note.yml", text)
        page.locator("article").get_by_text("third body").wait_for()


def test_keeps_its_place_and_swaps_styles(site, browse):
    project = site(SITE).write("a.md", ARTICLE)
    with previewing(project.root) as preview:
        page = connected(browse(f"{preview.address}a.html"))
        page.get_by_role("tab", name="Two").click()
        note = page.locator("nav:has(summary)").get_by_role("link", name="A note")
        assert not note.is_visible()
        page.locator("summary", has_text="Group").click()
        page.evaluate("scrollTo({top: 1500, behavior: 'instant'})")
        project.edit("a.md", "first ending", "second ending")
        page.get_by_text("second ending").wait_for()
        marked(page)
        assert (page.evaluate("scrollY"), page.get_by_text("in two").is_visible(), note.is_visible()) == (
            1500,
            True,
            True,
        )

        with preview.building():
            project.edit("t/public/main.css", "1, 2, 3", "4, 5, 6").write("b.md", "# B\n\nmore")
        page.wait_for_function("getComputedStyle(document.querySelector('h1')).color === 'rgb(4, 5, 6)'")
        project.edit("docfx.json", '"build"', '"built"')
        page.locator("docbuild-findings").get_by_text("error[InvalidConfig]").wait_for()
        project.edit("docfx.json", '"built"', '"build"')
        page.locator("docbuild-findings").wait_for(state="detached")
        assert page.evaluate("window.mark")


def test_many_old_warnings_are_folded_until_an_edit_brings_another(site, browse):
    old = "".join(f"[a](gone{number}.md) " for number in range(6))
    project = site(SITE).write("a.md", old)
    with previewing(project.root) as preview:
        panel = connected(browse(f"{preview.address}a.html")).locator("docbuild-findings")
        assert panel.locator("details").inner_text() == "6 warnings"
        project.write("a.md", f"{old} [b](new.md)")
        panel.locator("p", has_text="new.md").wait_for()


def test_a_dozen_tabs_and_a_restart(site, browse):
    project = site(SITE).write("a.md", "# A")
    with previewing(project.root) as preview:
        first = browse(f"{preview.address}b.html")
        pages = [first, *(first.context.new_page() for _ in range(11))]
        for page in pages:
            page.goto(f"{preview.address}b.html")
            connected(page)
        project.write("b.md", "# B\n\nfor all [tabs](gone.md)")
        for page in pages:
            page.locator("docbuild-findings").get_by_text("warning[InvalidFileLink]").wait_for()
            page.locator("article").get_by_text("for all").wait_for()
    first.wait_for_selector("html[data-preview=disconnected]", state="attached")
    project.write("b.md", "# B\n\nmeanwhile")
    with previewing(project.root, port=str(preview.port)):
        eventually(lambda: first.get_by_text("meanwhile").is_visible())
