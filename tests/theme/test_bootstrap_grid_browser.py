"""Bootstrap's grid in an article, in Chromium."""

WIDE_COLUMN = """
-- index.md --
# Lamps

<div class="row"><div class="col">Text</div><div class="col-auto"><img src="wide.svg" alt="Lamp"></div></div>
-- wide.svg --
<svg xmlns="http://www.w3.org/2000/svg" width="3000" height="300"></svg>
"""


def test_a_column_as_wide_as_its_picture_stays_within_the_article(site, browse, static_host):
    built = site(WIDE_COLUMN, template=["default", "modern"], resource=[{"files": "*.svg"}]).build()
    page = browse(static_host(built.root / "_site") + "index.html")
    picture = page.locator(".col-auto img").bounding_box()
    article = page.locator("article").bounding_box()
    assert round(picture["width"]) == round(article["width"])
