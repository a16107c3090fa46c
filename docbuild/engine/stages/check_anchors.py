"""Check the fragment of each link. This comes after rendering, since templates add anchors."""

from collections import defaultdict

from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.engine.build import Build
from docbuild.engine.incremental import run_step
from docbuild.engine.stages.index import IndexedSite
from docbuild.engine.stages.render import RenderedSite
from docbuild.links.bookmarks import Bookmark, check_bookmarks
from docbuild.project.languages import Language
from docbuild.system.serialization import digest


def check_anchors(build: Build, indexed: IndexedSite, rendered: RenderedSite) -> None:
    plans = build.context.renderer_for(indexed.result.index).index.pages
    # By output path.
    anchors: dict[str, list[str]] = {}
    # By source path.
    links: dict[str, list[Bookmark]] = defaultdict(list, {"": indexed.result.toc_bookmarks})
    for key, result in rendered.pages.results.items():
        page = result.value
        if page is None:
            continue
        links[result.source.path] += page.bookmarks
        output_path = plans[key].outputs[0]
        if page.anchors is not None and output_path in page.files:
            anchors[output_path] = page.anchors

    def job(report: FindingSink) -> None:
        findings = list(check_bookmarks(links, {path: set(names) for path, names in anchors.items()}))
        for finding in _without_repeats_in_translations(findings, build.project.languages):
            report(finding)

    run_step(build.context, "bookmarks", digest([dict(links), anchors]), job, None, build.report)


def _without_repeats_in_translations(findings: list[Finding], languages: list[Language]) -> list[Finding]:
    """Report a link that is broken in the original only once, and not again for each language that shows it."""
    repeats = set()
    for language in languages[1:]:
        for finding in findings:
            # The message starts with the output path that lacks the anchor.
            repeats.add((finding.location, finding.message.replace("`", f"`{language.output_prefix}", 1)))
    return [finding for finding in findings if (finding.location, finding.message) not in repeats]
