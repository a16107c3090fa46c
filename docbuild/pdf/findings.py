"""Report what printed pages lack."""

from collections import defaultdict
from collections.abc import Mapping

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location
from docbuild.pdf.page_cache import Chapter
from docbuild.pdf.printer import SETTLE_TIMEOUT_SECONDS


def report_gaps(chapters: Mapping[str, Chapter], sources: Mapping[str, str], report: FindingSink) -> None:
    """Report on the chapters of all books. Both they and their `sources` are by output path."""
    blocked_on: dict[str, list[Location]] = defaultdict(list)
    for path, chapter in chapters.items():
        location = Location(sources.get(path, path))
        for host in chapter.blocked_hosts:
            blocked_on[host].append(location)
        for host, reason in chapter.failed_hosts.items():
            report(codes.PDF_INCOMPLETE.at(location, f"the PDF lacks what this page loads from {host}: {reason}"))
        if chapter.undrawn_diagrams:
            advice = (
                "list Mermaid's host under `docbuild.pdf.allowHosts`, or set `mermaidUrl` to a copy in the site"
            )
            message = "the PDF shows a diagram of this page as its source"
            report(codes.PDF_INCOMPLETE.at(location, message, advice if chapter.blocked_hosts else None))
        if not chapter.is_settled:
            message = f"this page was still changing after {SETTLE_TIMEOUT_SECONDS} seconds, and was printed so"
            report(codes.PDF_INCOMPLETE.at(location, message))
    for host, (first, *others) in blocked_on.items():
        pages = f"this page and {len(others):,} more load" if others else "this page loads"
        advice = "to allow that, list the host under `docbuild.pdf.allowHosts`"
        report(codes.PDF_HOST_BLOCKED.at(first, f"the PDF lacks what {pages} from {host}", advice))
