"""Point the links that start at a host's root to another site."""

from html import escape

from docbuild.diagnostics.finding import Location, ignore
from docbuild.links.scan import Scanner
from docbuild.links.symbolic import FileLink, Symbolic, scrub, substitute


def rebased(address: str, base: str) -> str:
    return base.rstrip("/") + address if base and address[:1] == "/" and address[:2] != "//" else address


def rebase_links(html: str, base: str) -> str:
    def link(address: str, location: Location | None) -> FileLink | None:
        moved = rebased(address, base)
        return FileLink("", "", moved) if moved != address else None

    def written(found: Symbolic, content: str) -> str:
        # The only cross references left are the unknown ones, as they were written.
        return (
            escape(found.written)
            if isinstance(found, FileLink)
            else f"{getattr(found, 'written', '')}{content}</a>"
        )

    return substitute(Scanner(link, set(), ignore).scan(scrub(html), lambda offset, length: None), written)
