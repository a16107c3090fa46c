"""The placeholders for what is drawn from compatibility data when a page is rendered."""

from html import escape

from msgspec import Struct
from msgspec.structs import replace

from docbuild.diagnostics.finding import Location

# The prefix of an overview that is not limited to one branch of the data.
EVERY_FEATURE = "*"
BADGE_STATUSES = ("baseline", "targets")
OVERVIEW_ROWS = ("features", "pages")


class FeatureEmbed(Struct, frozen=True, array_like=True):
    """The place of something that is drawn for one id."""

    # Empty for a macro that takes the page's `browser-compat`, until the whole page is loaded.
    feature: str
    location: Location | None = None
    # Whether it is the value of a document's property, and not a macro in Markdown.
    is_property: bool = False


class CompatTable(FeatureEmbed, frozen=True, tag="compat"):
    """The place of a feature's table. Where `depth` and `columns` are not given, the site's settings apply."""

    depth: int | None = None
    columns: tuple[str, ...] = ()


class CompatBadge(FeatureEmbed, frozen=True, tag="compat-badge"):
    """The place of a feature's status, within a line of text."""

    # One of `BADGE_STATUSES`, or empty for the first that the feature has.
    status: str = ""


class CompatOverview(FeatureEmbed, frozen=True, tag="compat-overview"):
    """The place of a matrix of many features. `feature` is the prefix of their ids."""

    depth: int | None = None
    columns: tuple[str, ...] = ()
    # One of `OVERVIEW_ROWS`, or empty to list features under a prefix, and pages without one.
    rows: str = ""

    @property
    def lists_pages(self) -> bool:
        return self.rows == "pages" if self.rows else self.feature == EVERY_FEATURE


class SpecificationList(Struct, frozen=True, array_like=True, tag="compat-specifications"):
    """The place of a list of specifications: those of some features, and others by URL."""

    # With neither of these, the macro takes them from the page once that is loaded.
    features: list[tuple[str, Location | None]]
    urls: list[str]
    location: Location | None = None


Embed = CompatTable | CompatBadge | CompatOverview | SpecificationList
# What the encoding of every embed starts with.
EMBED_START = '["compat'


def lacks_feature(embed: Embed) -> bool:
    """Tell whether the embed is a macro that has not been given the features of its page."""
    if isinstance(embed, SpecificationList):
        return not (embed.features or embed.urls)
    return not embed.feature


def for_features(embed: Embed, features: list[tuple[str, Location | None]], spec_urls: list[str]) -> list[Embed]:
    """List what a macro with no id stands for, in a page with this `browser-compat` and these `spec-urls`."""
    if isinstance(embed, SpecificationList):
        return [replace(embed, urls=spec_urls) if spec_urls else replace(embed, features=features)]
    return [replace(embed, feature=feature, location=location) for feature, location in features] or [embed]


def exported_text(embed: Embed) -> str:
    """Give what another site learns of an embed: the id if it is a property's value, and otherwise nothing."""
    return escape(embed.feature) if isinstance(embed, FeatureEmbed) and embed.is_property else ""
