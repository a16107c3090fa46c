"""What the layout knows of a page's other languages, as `_page.languages`."""

from dataclasses import dataclass

from docbuild.project.site_paths import NOT_FOUND
from docbuild.templates.i18n import direction_of


@dataclass(frozen=True)
class LanguageLink:
    """An entry of the language switcher."""

    code: str
    name: str
    # The output path of the same page in this language, or of its home page if it lacks the page.
    path: str
    is_current: bool
    # Whether this language has the page in its own words.
    is_written: bool

    @property
    def direction(self) -> str:
        return direction_of(self.code)


@dataclass(frozen=True)
class PageLanguages:
    """A page in each of the site's languages, the original first."""

    links: list[LanguageLink]
    # Whether the page shows the original's text, for want of a translation.
    is_untranslated: bool

    @property
    def original(self) -> LanguageLink:
        return self.links[0]

    @property
    def current(self) -> LanguageLink:
        return next(link for link in self.links if link.is_current)

    @property
    def alternates(self) -> list[LanguageLink]:
        """The forms of the page to name with `hreflang`. A copy of the original is none of them."""
        written = [link for link in self.links if link.is_written]
        return written if len(written) > 1 and not self.is_untranslated else []


def is_not_found_page(output_path: str, languages: PageLanguages | None) -> bool:
    """Tell whether a path is that of the site's 404 page, or of a translation's."""
    return output_path == NOT_FOUND or bool(languages and output_path == f"{languages.current.code}/{NOT_FOUND}")
