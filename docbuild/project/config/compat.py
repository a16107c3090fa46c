"""Read the config's `docbuild.compat`."""

import datetime
import re
from contextlib import suppress

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode

PACKAGE = "@mdn/browser-compat-data"
GENERATIONS = ("2017", "2021", "source", "published")
WIDELY_AVAILABLE = "widely available"
NEWLY_AVAILABLE = "newly available"

# As Browserslist words it, or shorter, or by the level's name in the `web-features` data.
_BASELINE_TARGET = r"(?:baseline )?(?:(widely|newly)(?: available)?|(high|low)|(20[0-9]{2}))"


class DataSource(Struct, frozen=True):
    """Where some of the data is: a file, a folder or `PACKAGE`. An empty `generation` is told from the data."""

    path: str
    generation: str = ""
    location: Location | None = None


class CompatSettings(Struct, frozen=True):
    """The settings of compatibility tables."""

    sources: list[DataSource] = []
    version: str = ""
    # The day on which Baseline is judged; empty for that of the data.
    date: str = ""
    depth: int | None = None
    columns: list[str] = []
    # The oldest release of each browser that the site is written for.
    targets: dict[str, str] = {}
    # `WIDELY_AVAILABLE`, `NEWLY_AVAILABLE`, a year, or empty.
    baseline_target: str = ""
    baseline: bool = True
    # Those in `columns` and `targets`, to be checked once the data is read.
    browser_names: list[LocatedString] = []


def _is_date(text: str) -> bool:
    with suppress(ValueError):
        return datetime.date.fromisoformat(text).isoformat() == text
    return False


def read_compat_settings(section: ConfigNode) -> CompatSettings:
    sources = [_source(item) for item in section["data"].items()]
    version = section["version"].text()
    date = section["date"].text()
    if (version or not sources) and all(source.path != PACKAGE for source in sources):
        sources.insert(0, DataSource(PACKAGE))
    if date and not _is_date(date):
        raise section["date"].exception("`date` must be like `2026-01-31`")
    if section["depth"].integer() < 0:
        raise section["depth"].exception("`depth` cannot be negative")
    targets, baseline_target = _targets(section["targets"])
    columns = section["columns"].names()
    return CompatSettings(
        sources=sources,
        version=version,
        date=date,
        depth=section["depth"].value,
        columns=[name.value for name in columns],
        targets={name: _release(target) for name, target in targets.items()},
        baseline_target=baseline_target,
        baseline=section["baseline"].value is None or section["baseline"].flag(),
        browser_names=columns + [LocatedString(name, target.key_location) for name, target in targets.items()],
    )


def _source(item: ConfigNode) -> DataSource:
    if not isinstance(item.value, dict):
        return DataSource(item.text(), "", item.location)
    generation = str(item["generation"].value or "")
    if generation not in ("", *GENERATIONS):
        raise item["generation"].exception(
            f"`{generation}` is not a generation", f"use one of {', '.join(GENERATIONS)}"
        )
    if not item["path"]:
        raise item.exception("this source has no `path`")
    return DataSource(item["path"].text(), generation, item["path"].location)


def _targets(node: ConfigNode) -> tuple[dict[str, ConfigNode], str]:
    """Split `targets` into the releases by browser, and the Baseline level or year."""
    if node.value is not None and not isinstance(node.value, dict):
        return {}, _baseline_target(node)
    releases = dict(node.members())
    baseline = releases.pop("baseline", None)
    return releases, "" if baseline is None else _baseline_target(baseline)


def _baseline_target(target: ConfigNode) -> str:
    words = " ".join(str(target.value).lower().replace("-", " ").split())
    found = re.fullmatch(_BASELINE_TARGET, words)
    if not found:
        advice = 'write "widely available", "newly available", a year, or releases like `{"safari": "16.4"}`'
        raise target.exception("this is not a Baseline level or year", advice)
    if found[3]:
        return found[3]
    return WIDELY_AVAILABLE if (found[1] or found[2]) in ("widely", "high") else NEWLY_AVAILABLE


def _release(target: ConfigNode) -> str:
    # A fraction must be quoted, or 16.10 would be 16.1.
    version = str(target.value) if type(target.value) is int else target.text()
    if not version[:1].isdecimal():
        raise target.exception("a target must be a release", 'write it like `"16.4"`')
    return version
