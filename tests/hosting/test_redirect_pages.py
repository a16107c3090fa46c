"""Redirect pages in Chromium."""

from tests.helpers.publishing import publish

SITE = """
-- index.md --
# Home
-- old/plain.md --
---
redirect_url: ../index.html
---
-- old/aimed.md --
---
redirect_url: ../index.html?tabs=wood#kiln
---
"""
POLICY = {"Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"}


def test_query_and_fragment_are_kept_under_a_strict_policy(site, tmp_path, static_host, browse):
    docs = site(SITE).write("index.md", "# Home\n\n| Heat |\n|--:|\n| 900 |\n")
    publish(docs, tmp_path / "www", "--version", "1.0", "--alias", "latest")
    root = static_host(tmp_path / "www", "/docs/", POLICY)
    for start, end in [
        ("?q=a%20b#firing", "latest/index.html?q=a%20b#firing"),
        ("1.0/old/plain.html?tabs=gas#firing", "1.0/index.html?tabs=gas#firing"),
        ("1.0/old/aimed.html?tabs=gas&view=2#firing", "1.0/index.html?tabs=wood&view=2#kiln"),
    ]:
        page = browse(root + start)
        page.wait_for_selector("h1")
        assert page.url == root + end
    assert page.evaluate("getComputedStyle(document.querySelector('td')).textAlign") == "right"

    page = browse(f"{root}1.0/old/plain.html", java_script_enabled=False)
    page.wait_for_url(f"{root}1.0/index.html")
