import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.helpers.browser import PHONE
from tests.helpers.publishing import PAGES, publish, small_site
from tests.helpers.sites import Site

POLICY = {"Content-Security-Policy": "default-src 'self'"}


@pytest.fixture(scope="module")
def www(tmp_path_factory):
    """Only version 1.0 has guide/b."""
    folder = tmp_path_factory.mktemp("versions")
    docs = small_site(lambda text, **settings: Site(folder / "project", text, **settings), PAGES, baseUrl="/docs/")
    publish(docs, folder / "www", "--version", "1.0")
    publish(docs.remove("guide/b.md"), folder / "www", "--version", "2.0", "--alias", "latest")
    publish(docs, folder / "www", "--version", "dev")
    return folder / "www"


@pytest.fixture
def root(www, static_host):
    return static_host(www, "/docs/", POLICY)


def test_picker_stays_on_the_page_where_it_exists(root, browse):
    page = browse(root)
    page.wait_for_url(f"{root}latest/index.html")
    page.goto(f"{root}latest/guide/a.html#a")
    page.get_by_label("Version 2.0").click()
    page.wait_for_selector(".db-versions [aria-current]")
    assert page.locator(".db-versions a").all_inner_texts() == ["dev", "2.0 latest", "1.0"]
    assert page.locator(".db-old-version").count() == 0
    page.get_by_role("link", name="1.0").click()
    page.wait_for_url(f"{root}1.0/guide/a.html#a")

    page.goto(f"{root}1.0/guide/b.html")
    page.get_by_label("Version 1.0").press("Enter")
    page.get_by_role("link", name="2.0 latest").press("Enter")
    page.wait_for_url(f"{root}latest/index.html")


def test_only_an_old_version_has_the_banner(root, browse):
    page = browse(f"{root}1.0/guide/a.html")
    assert "version 1.0" in page.inner_text(".db-old-version")
    page.click(".db-old-version a")
    page.wait_for_url(f"{root}latest/guide/a.html")
    for address in ("dev/index.html", "no/such/page"):
        page.goto(root + address)
        page.wait_for_selector(".db-versions [aria-current]", state="attached")
        assert page.locator(".db-old-version").count() == 0


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_open_picker_is_accessible_and_fits_a_phone(www, static_host, browse, scheme):
    page = browse(f"{static_host(www, '/docs/')}1.0/guide/a.html", viewport=PHONE, color_scheme=scheme)
    page.wait_for_selector(".db-old-version")
    page.get_by_label("Version 1.0").click()
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.keyboard.press("Escape")
    assert not page.locator(".db-versions ul").is_visible()


def test_site_without_versions_loads_none_of_it(site):
    assert "versions" not in small_site(site).build().read("index.html")
