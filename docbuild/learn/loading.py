"""Learn's rules for the load stage."""

from docbuild.diagnostics.finding import Finding, FindingSink
from docbuild.index.model import Facts
from docbuild.learn.facts import HAS_PARTS, PARTS, facts_of_page, is_noindex
from docbuild.learn.files import IN_ABSENT_REPOSITORY
from docbuild.pages.model import Page, Summary


def without_absent_files(report: FindingSink) -> FindingSink:
    """Drop the findings about single files of an absent repository, which is named once instead."""

    def report_others(finding: Finding) -> None:
        if finding.help != IN_ABSENT_REPOSITORY:
            report(finding)

    return report_others


def study_page(page: Page, summary: Summary) -> Facts:
    """Return what the index needs to know of a page, and note in the page and its summary what they need."""
    facts = facts_of_page(page)
    if PARTS in facts:
        page.model[HAS_PARTS] = True
    if is_noindex(page.metadata):
        summary.noindex = True
    return facts
