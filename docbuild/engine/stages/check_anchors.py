"""Check the fragment of each link. This comes after rendering, since templates add anchors."""

from collections import defaultdict

from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.engine.build import Build
from docbuild.engine.incremental import run_step
from docbuild.engine.stages.index import IndexedSite
from docbuild.engine.stages.render import RenderedSite, RenderResult
from docbuild.links.bookmarks import Bookmark, check_bookmarks
from docbuild.project.languages import Language
from docbuild.system.serialization import digest


def check_anchors(build: Build, indexed: IndexedSite, rendered: RenderedSite) -> None:
    plans = build.context.renderer_for(indexed.result.index).index.pages
    # By output path.
    pages: dict[str, RenderResult] = {}
    # By source path.
    links: dict[str, list[Bookmark]] = defaultdict(list, {"": indexed.result.toc_bookmarks})
    for key, result in rendered.pages.results.items():
        page = result.value
        if page is None:
            continue
        links[result.source.path] += page.bookmarks
        output_path = plans[key].outputs[0]
        if page.packed_anchors is not None and output_path in page.files:
            pages[output_path] = page
    linked_to = {link.output for page_links in links.values() for link in page_links}
    targets = {path: page for path, page in pages.items() if path in linked_to}

    def job(report: FindingSink) -> None:
        findings = list(check_bookmarks(links, {path: page.anchors() for path, page in targets.items()}))
        for finding in _without_repeats_in_translations(findings, build.project.languages):
            report(finding)

    key = digest([dict(links), {path: page.packed_anchors for path, page in targets.items()}])
    run_step(build.context, "bookmarks", key, job, None, build.report)


def _without_repeats_in_translations(findings: list[Finding], languages: list[Language]) -> list[Finding]:
    """Report a link that is broken in the original only once, and not again for each language that shows it."""
    repeats = set()
    for language in languages[1:]:
        for finding in findings:
            # The message starts with the output path that lacks the anchor.
            repeats.add((finding.location, finding.message.replace("`", f"`{language.output_prefix}", 1)))
    return [finding for finding in findings if (finding.location, finding.message) not in repeats]
