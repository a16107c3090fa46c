"""Which features the pages of a site are about."""

from msgspec import Struct


class CompatUsage(Struct, omit_defaults=True):
    """The ids that one page uses."""

    # What the page is about: the ids in its `browser-compat` and in its properties of contentType `compat`.
    subjects: list[str] = []
    # The ids in its `{{Compat}}` macros, in its other macros, and the prefixes of its overviews of features.
    tables: list[str] = []
    mentions: list[str] = []
    prefixes: list[str] = []
    # Whether it draws anything from the data, and so needs the styles for that.
    has_embeds: bool = False
    has_overview: bool = False


class FeaturePage(Struct, frozen=True, array_like=True):
    """A page that names a feature, which an overview can link to."""

    feature: str
    output_path: str
    title: str
    # False if the page only shows the feature's table.
    is_subject: bool


def feature_pages(usage: CompatUsage, output_path: str, title: str) -> list[FeaturePage]:
    """List the features that a page names, each once."""
    features = dict.fromkeys([*usage.subjects, *usage.tables])
    return [FeaturePage(feature, output_path, title, feature in usage.subjects) for feature in features]
