"""Read the config's `docbuild.compat`."""

import datetime
from contextlib import suppress

from msgspec import Struct

from docbuild.diagnostics.finding import Location
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode

PACKAGE = "@mdn/browser-compat-data"
GENERATIONS = ("2017", "2021", "source", "published")


class DataSource(Struct, frozen=True):
    """A file, a folder or `PACKAGE`. An empty `generation` is told from the data."""

    path: str
    generation: str = ""
    location: Location | None = None


class CompatSettings(Struct, frozen=True):
    sources: list[DataSource] = []
    version: str = ""
    # The day on which Baseline is judged; empty for that of the data.
    date: str = ""
    depth: int | None = None
    columns: list[str] = []
    targets: dict[str, str] = {}
    baseline: bool = True
    # Those in `columns` and `targets`, to be checked once the data is read.
    browser_names: list[LocatedString] = []


def is_date(text: str) -> bool:
    with suppress(ValueError):
        return datetime.date.fromisoformat(text).isoformat() == text
    return False


def read_compat_settings(section: ConfigNode) -> CompatSettings:
    sources = [_source(item) for item in section["data"].items()]
    version, date = section["version"].text(), section["date"].text()
    if (version or not sources) and all(source.path != PACKAGE for source in sources):
        sources.insert(0, DataSource(PACKAGE))
    if date and not is_date(date):
        raise section["date"].exception("`date` must be like `2026-01-31`")
    if section["depth"].integer() < 0:
        raise section["depth"].exception("`depth` cannot be negative")
    targets = section["targets"].members()
    return CompatSettings(
        sources=sources,
        version=version,
        date=date,
        depth=section["depth"].value,
        columns=[name.value for name in section["columns"].names()],
        targets={name: _target(target) for name, target in targets},
        baseline=section["baseline"].value is None or section["baseline"].flag(),
        browser_names=section["columns"].names()
        + [LocatedString(name, target.key_location) for name, target in targets],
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


def _target(target: ConfigNode) -> str:
    # A fraction must be quoted, or 16.10 would be 16.1.
    version = str(target.value) if type(target.value) is int else target.text()
    if not version[:1].isdecimal():
        raise target.exception("a target must be a release", 'write it like `"16.4"`')
    return version
