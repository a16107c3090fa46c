import json
import re
from xml.etree import ElementTree

import pytest

from docbuild.generators import sitemap
from docbuild.hosting import limits as host_limits
from docbuild.hosting.cache_headers import FOR_A_YEAR, REVALIDATE, cache_control
from docbuild.hosting.redirect_page import redirect_page, redirect_target
from docbuild.hosting.rule_files import HostRules
from docbuild.project.config.hosting import AZURE, CLOUDFLARE, NETLIFY, Hosting
from tests.helpers.platforms import windows_lacks

PAGES = """
    -- index.md --
    # Home
    [a](guide/a.md#part) [guide](guide/index.md) [far](https://example.com/x.html) [root](/y.html)

    `<a href="b.html">`
    -- guide/index.md --
    # Guide
    [home](../index.md)
    -- guide/a.md --
    # A
    ## Part
    [up](index.md?x=1&y=2)
    -- guide/old.md --
    ---
    redirect_url: a.html#part
    ---
    -- t/public/app.0123abcd.js --
    """
BASE = "https://example.org/docs"


def hosted(site, host="", text=PAGES, **settings):
    return site(text, top={"docbuild": {"host": host, "baseUrl": BASE, **settings}}).build()


def rules(host, redirects, others=(), own=None, **settings):
    findings = []
    made = HostRules(Hosting(host=host, **settings), {*redirects, *others}, redirects, findings.append)
    return {name: data.decode() for name, data in made.files((own or {}).get)}, findings


def test_netlify_gets_forced_rules_and_headers_under_the_base_path(site):
    built = hosted(site, "netlify")
    assert built.codes == []
    assert built.read("_redirects").splitlines() == [
        "/docs/guide/old.html /docs/guide/a.html#part 301!",
        "/docs/guide/old /docs/guide/a.html#part 301!",
    ]
    assert f"/docs/public/app.0123abcd.js\n  Cache-Control: {FOR_A_YEAR}\n" in built.read("_headers")
    assert built.has("guide/old.html") and built.has("404.html")


def test_cloudflare_gets_plain_rules_and_addresses_without_html(site):
    built = hosted(site, "cloudflare")
    assert built.read("_redirects").splitlines()[0] == "/docs/guide/old /docs/guide/a#part 301"
    assert re.findall("<loc>(.*?)<", built.read("sitemap.xml")) == [f"{BASE}/", f"{BASE}/guide/", f"{BASE}/guide/a"]
    kept = hosted(site, "cloudflare", cleanUrls=False)
    assert 'href="guide/a.html#part"' in kept.html("index.html")
    assert f"<loc>{BASE}/guide/a<" in kept.read("sitemap.xml")


def test_azure_gets_routes_and_the_not_found_page(site):
    built = hosted(site, "Azure Static Web Apps")
    assert f"<loc>{BASE}/guide/a<" in built.read("sitemap.xml")
    config = built.json("staticwebapp.config.json")
    assert config["trailingSlash"] == "auto"
    assert config["responseOverrides"] == {"404": {"rewrite": "/docs/404.html"}}
    moved = {"route": "/docs/guide/old.html", "redirect": "/docs/guide/a.html#part", "statusCode": 301}
    assert moved in config["routes"]
    assert {"route": "/docs/public/app.0123abcd.js", "headers": {"Cache-Control": FOR_A_YEAR}} in config["routes"]


def test_github_gets_nojekyll_and_a_change_of_host_removes_the_old_files(site):
    assert hosted(site, "netlify").has("_redirects")
    built = hosted(site, "github-pages")
    assert built.has(".nojekyll") and not built.has("_redirects")


def test_site_with_only_its_own_templates_gets_a_not_found_page(site):
    text = "-- a.md --\n# A\n-- t/conceptual.html.primary.tmpl --\n{{{conceptual}}}"
    built = site(text, template=["t"], top={"docbuild": {"host": "cloudflare", "baseUrl": "/docs"}}).build()
    assert 'href="/docs/"' in built.read("404.html")


def test_clean_urls_change_only_the_links_within_the_site(site):
    built = hosted(site, cleanUrls=True)
    assert built.codes == []
    links = re.findall(r'<a href="(.*?)"', built.html("index.html"))
    assert [link for link in links if link[0] != "#"] == [
        "guide/a#part",
        "guide/",
        "https://example.com/x.html",
        "/y.html",
    ]
    assert "b.html" in built.html("index.html")
    assert 'href="../"' in built.html("guide/index.html")
    assert 'href="./?x=1&amp;y=2"' in built.html("guide/a.html")
    assert redirect_target(built.read("guide/old.html").encode()) == "a#part"


def test_own_not_found_page_links_from_the_base_path(site):
    built = hosted(site, text=PAGES + "-- 404.md --\n    # Lost\n    [a](guide/a.md) [top](#lost)\n")
    assert 'href="/docs/guide/a.html"' in built.html("404.html") and 'href="#lost"' in built.html("404.html")
    assert all(
        href.startswith(("/docs/", BASE, "data:"))
        for href in re.findall(r'<link [^>]*href="(.*?)"', built.read("404.html"))
    )


def test_base_url_flag_beats_the_config(site):
    built = site(PAGES, sitemap={"baseUrl": BASE}).build(base_url="https://example.net/a b")
    assert "<loc>https://example.net/a%20b/index.html<" in built.read("sitemap.xml")
    assert 'href="/a%20b/public/' in built.read("404.html")


@pytest.mark.parametrize(
    "settings",
    [
        {"host": "netlfy"},
        {"baseUrl": "example.org/docs"},
        {"baseUrl": "https://me:secret@example.org/"},
        {"externalLinks": {"perHost": 0}},
    ],
)
def test_wrong_setting_is_a_located_error(site, settings):
    built = site(PAGES, top={"docbuild": settings}).build()
    assert built.finding.severity == "error" and built.finding.location.line > 1
    assert "secret" not in built.finding.message


def test_names_and_targets_stay_text():
    target = "new page.html\n/* https://evil.example 302\n\"'<b>"
    moved = {"a b*:c#.html": target, "mail.html": "mailto:a@example.org", "up.html": "../../..//x"}
    for host in (NETLIFY, CLOUDFLARE):
        lines = [line.split(" ") for line in rules(host, moved)[0]["_redirects"].splitlines()]
        assert [start for start, _, _ in lines[:2]] == [
            f"/a%20b%2A%3Ac%23{'.html' * (host == NETLIFY)}",
            f"/up{'.html' * (host == NETLIFY)}",
        ]
        assert len(lines) == 4 and lines[1][1] == "/x" and not set("*\"'<") & set(lines[0][1])
    routes = json.loads(rules(AZURE, moved)[0]["staticwebapp.config.json"])["routes"]
    assert len(routes) == 4 and not any("*" in route["route"] for route in routes)
    page = redirect_page(target + "\0")
    assert "<b>" not in page and "\0" not in page and page.count("'") == 2


@windows_lacks("file names with `<` or `>`")
def test_sitemap_is_xml_whatever_the_names_and_is_split_when_long(site, monkeypatch):
    monkeypatch.setattr(sitemap, "MAX_SITEMAP_URLS", 2)
    text = "-- a&<b>.md --\n# </loc>\n-- b.md --\n# B\n-- c.md --\n# C\n"
    built = site(text, sitemap={"baseUrl": f"{BASE}&co", "changefreq": "Weekly"}).build()

    def addresses(name):
        return [element.text for element in ElementTree.fromstring(built.read(name)).findall(".//{*}loc")]

    assert addresses("sitemap.xml") == [f"{BASE}&co/sitemap-1.xml", f"{BASE}&co/sitemap-2.xml"]
    assert addresses("sitemap-1.xml") == [f"{BASE}&co/a%26%3Cb%3E.html", f"{BASE}&co/b.html"]


@pytest.mark.parametrize("host", [NETLIFY, CLOUDFLARE, AZURE])
def test_no_rule_leads_back_to_itself_or_hides_a_page(host):
    moved = {"a.html": "a/index.html", "Big.html": "big.html", "d/index.html": "../d.html"}
    text = "".join(rules(host, moved, ["a/index.html", "big.html", "d.html"])[0].values())
    starts = re.findall(r'(?m)(?:^|"route":")(/[^\s"]*)', text)
    assert starts == ["/a.html"] + ["/d/index.html"] * (host != AZURE)


def test_long_redirect_lists_are_cut_to_what_the_host_takes():
    moved = {f"old/{n}.html": f"../new/{n}.html" for n in range(1500)}
    files, (finding,) = rules(CLOUDFLARE, moved)
    lines = files["_redirects"].splitlines()
    assert len(lines) == 2000 and sum(".html /" not in line for line in lines) == 1500
    assert finding.code == "HostLimit" and "1,000 redirect rules" in finding.message
    files, (finding,) = rules(AZURE, moved, ["pagefind/fragment/en_1.pf_fragment"])
    assert 19_900 < len(files["staticwebapp.config.json"]) <= 20_000
    assert '"/pagefind/fragment/*"' in files["staticwebapp.config.json"]


def test_rules_of_the_site_are_kept_and_win():
    moved, own = {"a.html": "b.html"}, {"_redirects": b"/a /mine 302\r\n/x/* /y/:splat"}
    assert rules(NETLIFY, moved, own=own)[0]["_redirects"].startswith("/a /mine 302\n/x/* /y/:splat\n/a.html ")
    assert (
        rules(CLOUDFLARE, moved, own=own)[0]["_redirects"] == "/a.html /b.html 301\n/a /mine 302\n/x/* /y/:splat\n"
    )
    own = {"staticwebapp.config.json": b'{"routes": [{"route": "/A/", "rewrite": "/z"}], "mimeTypes": {}}'}
    config = json.loads(rules(AZURE, moved, own=own)[0]["staticwebapp.config.json"])
    assert [route["route"] for route in config["routes"]] == ["/A/", "/a.html"] and "mimeTypes" in config


def test_wildcards_and_headers_of_the_site_win_on_cloudflare():
    own = {
        "_redirects": b"/own/* /mine 302\n/x/:name /mine\n",
        "_headers": b"/public/*\n  cache-control: no-cache\n/*\n  X-Frame-Options: DENY\n",
    }
    moved = dict.fromkeys(["own/p.html", "x/p.html", "x/deep/p.html"], "/new")
    files = rules(CLOUDFLARE, moved, ["public/a.0123abcd.js", "b.0123abcd.js"], own)[0]
    assert [line.split()[0] for line in files["_redirects"].splitlines()[:-2]] == ["/x/deep/p", "/x/deep/p.html"]
    assert files["_headers"] == own["_headers"].decode() + f"/b.0123abcd.js\n  Cache-Control: {FOR_A_YEAR}\n"


def test_cloudflare_gets_no_rule_that_it_would_drop():
    files, (finding,) = rules(CLOUDFLARE, {"a.html": "http://example.org/", "d/index.html": "../e/index.html"})
    assert files["_redirects"] == "/d/ /e/ 301\n/d/index.html /e/index.html 301\n"
    assert finding.severity == "suggestion" and "`http://example.org/`" in finding.message


def test_rule_matches_a_name_whether_or_not_the_link_encodes_it():
    lines = rules(NETLIFY, {"c++.html": "new.html"})[0]["_redirects"].splitlines()
    assert [line.split()[0] for line in lines] == ["/c%2B%2B.html", "/c%2B%2B", "/c++.html", "/c++"]


def test_azure_keeps_a_page_beside_the_folder_of_its_name_within_reach():
    assert "trailingSlash" not in rules(AZURE, {}, ["a.html", "a/index.html"])[0]["staticwebapp.config.json"]


def test_sitemap_leaves_out_invalid_values_and_pages_that_hide(site):
    options = {"b.md": {"lastmod": "2024-12-31T09:30:00Z", "priority": 1}, "c.md": {"lastmod": "2024-02-30"}}
    settings = {"baseUrl": BASE, "lastmod": "12/31/2024", "priority": 7, "fileOptions": options}
    built = site(
        "-- a.md --\n-- b.md --\n-- c.md --\n---\n_noindex: true\n---\n-- t/x --\n", sitemap=settings
    ).build()
    assert built.codes == ["InvalidSitemapValue"] * 3 and all(finding.location.line for finding in built.findings)
    urls = ElementTree.fromstring(built.read("sitemap.xml"))
    assert [[element.text for element in url] for url in urls] == [
        [f"{BASE}/a.html", "daily"],
        [f"{BASE}/b.html", "2024-12-31T09:30:00Z", "daily", "1"],
    ]


def test_warning_near_and_past_a_limit(site):
    def said(host, sizes):
        return [finding.message for finding in host_limits.check_limits(host, sizes, None)]

    assert said(CLOUDFLARE, dict.fromkeys(map(str, range(17_000)), 1)) == []
    assert (
        "19,000 files, which is near the 20,000" in said(CLOUDFLARE, dict.fromkeys(map(str, range(19_000)), 1))[0]
    )
    assert "past the 250.0 MB" in said(AZURE, {"a": 3 * 10**8})[0]
    built = site(PAGES, top={"docbuild": {"host": "cloudflare"}}).write("big.png", bytes(26 * 2**20)).build()
    assert built.finding.code == "HostLimit" and "`big.png` has 27.3 MB" in built.finding.message
    assert built.write("big.png", b"small").build().codes == []


def test_only_names_with_a_hash_are_cached_for_long():
    lasting = ["a.0123abcd.css", "2.1/pagefind/index/en_1.pf_index", "pagefind/pagefind.en_1a.pf_meta"]
    changing = ["a.css", "shot.20240131.png", "pagefind/pagefind-entry.json", "a.0123abcd.html"]
    assert {cache_control(path) for path in lasting} == {FOR_A_YEAR}
    assert {cache_control(path) for path in changing} == {REVALIDATE}


def test_own_rule_file_is_extended_in_a_build(site):
    built = site(
        PAGES + "-- _redirects --\n    /x /y 302\n", resource="_redirects", top={"docbuild": {"host": "netlify"}}
    )
    assert built.build().read("_redirects").startswith("/x /y 302\n/guide/old.html ")
    assert (
        built.write("_redirects", "/x /z 302").build().read("_redirects").startswith("/x /z 302\n/guide/old.html ")
    )


def test_root_url_leaves_the_not_found_pages_own_links_alone(site):
    built = hosted(site, text="-- 404.md --\n[x](/azure/x)\n", rootUrl="https://example.com/en")
    assert 'href="https://example.com/en/azure/x"' in built.read("404.html")
    assert 'href="/docs/public/docbuild.css"' in built.read("404.html")


def test_rebuild_follows_a_changed_redirect_and_a_changed_setting(site):
    built = hosted(site, "netlify").edit("guide/old.md", "a.html#part", "index.html").build()
    assert built.read("_redirects").startswith("/docs/guide/old.html /docs/guide/index.html 301!")
    built.edit("docfx.json", '"host"', '"cleanUrls": true, "host"').build()
    assert built.read("_redirects").startswith("/docs/guide/old /docs/guide/ 301!")
    assert 'href="guide/a#part"' in built.html("index.html")
