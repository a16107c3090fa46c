"""Finding and fetching MDN's package, against a registry on loopback."""

import base64
import hashlib
import io
import json
import tarfile

import pytest

from docbuild.compat import fetch
from docbuild.compat.package import cache_folder
from docbuild.diagnostics.finding import FindingError
from tests.helpers.compat_data import added, feature, words
from tests.helpers.hosts import serving

PAGE = '-- a.md --\n{{Compat("kit")}}\n'
LISTING = "/npm/@mdn%2fbrowser-compat-data"
SPECIFICATIONS = [
    {
        "url": "https://www.example.org/TR/kit-2/",
        "title": "Kit <2>",
        "shortname": "kit-2",
        "nightly": {"url": "https://drafts.example.org/kit-2/", "alternateUrls": ["https://example.net/kit.html"]},
        "series": {"currentSpecification": "kit-2", "nightlyUrl": "https://drafts.example.org/kit/"},
    },
    {"url": "https://example.org/book/multipage/", "title": "Book"},
]
SPECIFICATION_FILES = {"package.json": '{"version": "4.0.0"}', "index.json": json.dumps(SPECIFICATIONS)}


def package_files(version):
    data = {"__meta": {}, "kit": feature({"app": added(version)})}
    return {"package.json": json.dumps({"version": version}), "data.json": json.dumps(data)}


def tarball(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(f"package/{name}")
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return buffer.getvalue()


def publish(server, origin, **extra_files):
    def listing(files_by_version):
        versions = {}
        for version, files in files_by_version.items():
            archive = server.files[f"/npm/{version}.tgz"] = tarball(files)
            integrity = f"sha512-{base64.b64encode(hashlib.sha512(archive).digest()).decode()}"
            versions[version] = {"dist": {"tarball": f"{origin}/npm/{version}.tgz", "integrity": integrity}}
        return json.dumps({"dist-tags": {"latest": list(versions)[-1]}, "versions": versions}).encode()

    server.files[LISTING] = listing(
        {version: package_files(version) | extra_files for version in ("9.0.1", "10.0.1")}
    )
    server.files["/npm/web-specs"] = listing({"4.0.0": SPECIFICATION_FILES})


@pytest.fixture
def registry(tmp_path, monkeypatch):
    with serving() as server:
        publish(server, server.origin)
        (tmp_path / "npmrc").write_text(f"; mine\nregistry = {server.origin}/npm\n")
        monkeypatch.setenv("NPM_CONFIG_USERCONFIG", str(tmp_path / "npmrc"))
        yield server


def test_build_without_data_says_what_to_run_and_then_works(site, cli, registry):
    built = site(PAGE).build()
    assert built.where == "CompatDataMissing a.md:1:1"
    assert "`docbuild compat fetch`" in built.finding.help
    for version in ([], ["9.0.1"]):
        assert cli("compat", "fetch", *version, cwd=built.root).returncode == 0
    assert (built.build().codes, ">10.0.1<" in built.html("a.html")) == ([], True)


def test_pinned_version_is_fetched_once_and_beats_node_modules(site, cli, registry):
    built = site(PAGE, top={"docbuild": {"compat": {"version": "9.0.1"}}})
    for name, text in package_files("10.0.1").items():
        built.write(f"node_modules/@mdn/browser-compat-data/{name}", text)
    assert "`docbuild compat fetch 9.0.1`" in built.build().finding.help
    for _ in range(2):
        cli("compat", "fetch", cwd=built.root)
    assert registry.statuses == [200] * 4
    assert ">9.0.1<" in built.build().html("a.html")
    assert ">10.0.1<" in site(PAGE).build().html("a.html")


def test_download_that_fails_its_hash_is_not_kept(cli, registry, tmp_path):
    registry.files["/npm/10.0.1.tgz"] += b"\0"
    done = cli("compat", "fetch", cwd=tmp_path)
    assert (done.returncode, "integrity" in done.stderr, cache_folder().exists()) == (1, True, False)


def test_unknown_version_names_the_nearest(cli, registry, tmp_path):
    assert "did you mean `9.0.1`?" in cli("compat", "fetch", "9.0.2", cwd=tmp_path).stderr


def test_only_plain_json_files_are_unpacked(cli, registry, tmp_path):
    publish(registry, registry.origin, **{"../../up.json": "{}", "index.js": ""})
    cli("compat", "fetch", cwd=tmp_path)
    assert sorted(file.name for file in cache_folder().parent.rglob("*") if file.is_file()) == [
        "data.json",
        "index.json",
        "package.json",
        "package.json",
    ]


@pytest.mark.parametrize(("limit", "most"), [("MAX_FILES", 1), ("MAX_UNPACKED_BYTES", 1000)])
def test_package_past_a_limit_is_not_kept(registry, tmp_path, monkeypatch, limit, most):
    monkeypatch.setattr(fetch, limit, most)
    with pytest.raises(FindingError, match="unpacks to over"):
        fetch.fetch("latest", tmp_path, lambda done, size: None)
    assert list(cache_folder().iterdir()) == []


def test_token_goes_to_its_registry_alone(cli, registry, tmp_path, monkeypatch):
    monkeypatch.setenv("TOKEN", "s3cret")
    (tmp_path / ".npmrc").write_text(f"{registry.origin.removeprefix('http:')}/npm/:_authToken=${{TOKEN}}\n")
    with serving() as storage:
        publish(registry, storage.origin)
        storage.files = registry.files
        assert cli("compat", "fetch", cwd=tmp_path).returncode == 0
    assert (registry.authorizations, storage.authorizations) == (["Bearer s3cret"] * 2, [None] * 2)


@pytest.mark.parametrize("variable", ["npm_config_proxy", "http_proxy"])
def test_proxy_is_used(cli, registry, tmp_path, monkeypatch, variable):
    with serving() as proxy:
        proxy.files = {registry.origin + path: body for path, body in registry.files.items()}
        monkeypatch.setenv(variable, proxy.origin)
        assert cli("compat", "fetch", cwd=tmp_path).returncode == 0
    assert (proxy.statuses, registry.statuses) == ([200] * 4, [])


def page_with_specification(url):
    return f"-- a.md --\n---\nspec-urls: {url}\n---\n{{{{Specifications}}}}\n"


def test_fetch_gives_specifications_their_titles(site, cli, registry):
    built = site(page_with_specification("https://drafts.example.org/kit/#part")).build()
    assert words(built.html("a.html")) == "drafts.example.org/kit # part"
    cli("compat", "fetch", cwd=built.root)
    assert words(built.build().html("a.html")) == "Kit <2> # part"


def test_registry_that_lacks_the_titles_still_gives_the_data(cli, registry, tmp_path):
    del registry.files["/npm/web-specs"]
    done = cli("compat", "fetch", cwd=tmp_path)
    assert (done.returncode, "Version 10.0.1" in done.stdout, "web-specs" in done.stderr) == (0, True, True)


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("http://example.org/TR/kit-2", "Kit <2>"),
        ("https://example.net/kit#a:~:text=b", "Kit <2> # a"),
        ("https://example.org/book/multipage/forms.html#input", "Book # input"),
        ("https://drafts.example.org/kit-3/#a", "drafts.example.org/kit-3 # a"),
    ],
)
def test_titles_come_from_node_modules(site, url, shown):
    built = site(page_with_specification(url))
    for name, text in SPECIFICATION_FILES.items():
        built.write(f"node_modules/web-specs/{name}", text)
    assert (built.build().codes, words(built.html("a.html"))) == ([], shown)


def test_damaged_list_of_titles_is_said_and_costs_only_the_titles(site):
    built = site(page_with_specification("https://example.org/a")).write("node_modules/web-specs/index.json", "[1]")
    assert "SpecificationTitlesMissing" in [finding.code for finding in built.build().result.findings]
    assert words(built.html("a.html")) == "example.org/a"
