"""Small sets of compatibility data, and what reads the tables of a built page."""

import re
from typing import NamedTuple

from docbuild.compat.model import CORE_BROWSERS
from docbuild.links.plain_text import plain_text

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

CELL = re.compile(r'<td data-browser="(\w+)" data-support="(\w+)" data-marks="([\w ]*)">(.*?)</td>', re.S)


class WrittenCell(NamedTuple):
    browser: str
    support: str
    marks: str
    # The words of the closed cell, and those that opening it shows.
    answer: str
    panel: str


def words(html):
    return " ".join(plain_text(html.replace("<li>", " ")).split())


def cells(built, path="a.html"):
    found = []
    for *attributes, content in CELL.findall(built.read(path)):
        answer, _, panel = content.partition("</summary>")
        found.append(WrittenCell(*attributes, words(answer), words(panel)))
    return found


def rows(html):
    return re.findall(r'<tr data-feature="(.*?)">', html)
