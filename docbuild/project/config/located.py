"""A value of the config that a later finding may be about."""

from msgspec import Struct

from docbuild.diagnostics.finding import Location


class LocatedString(Struct, frozen=True):
    value: str
    location: Location | None = None
