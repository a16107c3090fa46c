"""Small sets of compatibility data."""

from docbuild.compat.model import CORE_BROWSERS

STATUS = {"experimental": False, "standard_track": True, "deprecated": False}


def added(version, **fields):
    return {"version_added": version, **fields}


def feature(support, children=None, **fields):
    return {"__compat": {"support": support, **fields}, **(children or {})}


def browser(name, kind="desktop", **fields):
    releases = {
        "1": {"status": "retired", "release_date": "2020-01-15", "engine": "E", "engine_version": "1"},
        "10": {"status": "beta", "engine": "E", "engine_version": "10"},
        "2": {"status": "retired", "release_date": "2021-08-31", "engine": "E", "engine_version": "2"},
        "3": {"status": "current", "release_date": "2024-03-01", "engine": "E", "engine_version": "3"},
    }
    return {"name": name, "type": kind, "releases": releases, **fields}


def everywhere(version, **others):
    return dict.fromkeys(CORE_BROWSERS, added(version)) | others


WEB = {name: browser(name.title()) for name in CORE_BROWSERS}
KIT = {
    "browsers": {"app": browser("App"), "pad": browser("Pad", "mobile", upstream="app")},
    "kit": feature(
        {"app": added("1", notes="<script>x</script>"), "pad": "mirror"},
        {"old": feature({"app": added("1", version_removed="3")}, {"deep": feature({"app": added("≤2")})})},
        spec_url="https://example.org/kit/#all",
    ),
}
