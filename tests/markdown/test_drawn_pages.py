"""What only a browser can tell of images, formulas, code blocks and diagrams."""

import pytest

from tests.helpers.sites import Site

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
MERMAID = """window.mermaid = { initialize() {}, render: () => new Promise((done) =>
    setTimeout(done, 100, { svg: '<svg width="200" height="1500"></svg>' })) };"""
FILES = r"""
-- images.md --
![day](day.svg#only-light) ![night](night.svg#only-dark)
[![day](day.svg#gh-light-mode-only)](images.md) ![night](night.svg#gh-dark-mode-only)

<picture><source media="(prefers-color-scheme: dark)" srcset="night.svg"><img alt="either" src="day.svg"></picture>
-- drawn.md --
$$
\begin{align} p &= aaaa \\ aaaa + a &= q \tag{7} \end{align}
$$

```text title="a.txt" linenums="1" {2}
one
two
```
-- diagram.md --
```mermaid
graph TD
```
## Last
"""


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    top = {"docbuild": {"mermaidUrl": "mermaid.js"}}
    site = Site(tmp_path_factory.mktemp("drawn"), FILES, top=top, resource="*.{svg,js}")
    site.write("day.svg", SVG).write("night.svg", SVG).write("mermaid.js", MERMAID).build()
    assert not site.findings
    return (site.root / "_site").as_uri()


def shown_images(page):
    return [image.get_attribute("alt") for image in page.locator("article img:visible").all()]


def test_images_follow_the_readers_choice_and_not_the_system(browse, url):
    page = browse(f"{url}/images.html", color_scheme="dark")
    assert shown_images(page) == ["night", "night", "either"]
    page.evaluate("document.documentElement.dataset.theme = 'light'")
    assert shown_images(page) == ["day", "day", "either"]
    page.wait_for_function("document.querySelector('picture img').currentSrc.endsWith('day.svg')")


def test_images_follow_the_system_without_scripts(browse, url):
    page = browse(f"{url}/images.html", color_scheme="dark", java_script_enabled=False)
    assert shown_images(page) == ["night", "night", "either"]


def test_lines_are_aligned_and_tags_stand_at_the_margin(browse, url):
    page = browse(f"{url}/drawn.html")
    upper, lower = (sign.bounding_box() for sign in page.locator("mo", has_text="=").all())
    assert upper["x"] == pytest.approx(lower["x"], abs=1)
    assert lower["y"] > upper["y"] + 10
    assert upper["x"] - page.locator("mi", has_text="p").bounding_box()["x"] < 30
    tag, formula = page.locator("mtext", has_text="(7)").bounding_box(), page.locator("div.math").bounding_box()
    assert tag["x"] + tag["width"] == pytest.approx(formula["x"] + formula["width"], abs=3)
    assert page.locator("pre").text_content() == "one\ntwo\n"


def test_link_to_a_section_under_a_diagram_stays_in_view(browse, url):
    page = browse(f"{url}/diagram.html#last")
    page.wait_for_selector(".db-diagram svg")
    page.wait_for_function("document.getElementById('last').getBoundingClientRect().top < innerHeight")
    assert page.evaluate("scrollY") > 500
