"""`llms.txt`, which lists the Markdown copy of each page in the order of the TOCs."""

import re
from collections.abc import Iterator

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.pages.model import Summary
from docbuild.project.languages import split_group
from docbuild.toc.model import walk


def llms_txt(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    if not site.project.theme.llms_txt:
        return
    written = set(site.paths())
    # The list is in one language, the original.
    languages = site.project.languages
    summaries = (
        summary
        for source, summary in site.summaries.items()
        if summary.outputs and split_group(source.group, languages)[0] is None
    )
    pages = {summary.outputs[0]: summary for summary in summaries if f"{summary.outputs[0]}.md" in written}
    home = pages.get("index.html", Summary("", "", []))
    metadata = site.global_metadata
    name = metadata.get("_appName") or metadata.get("_appTitle") or home.title or "Documentation"
    lines = [f"# {_text(name)}"]
    if home.description:
        lines += ["", f"> {_text(home.description)}"]

    # A page is listed once: in the first TOC that has it, or else at the end.
    listed = [*_pages_in_tocs(site), *(("Pages", path) for path in sorted(pages))]
    sections: dict[str, list[Summary]] = {}
    for heading, path in listed:
        if path in pages:
            sections.setdefault(heading, []).append(pages.pop(path))
    for heading, members in sections.items():
        lines += ["", f"## {_text(heading)}", ""]
        lines += [_entry(site, page) for page in members]
    yield "llms.txt", "\n".join([*lines, ""]).encode()


def _pages_in_tocs(site: GeneratorContext) -> Iterator[tuple[str, str]]:
    """Yield a heading and an output path for each page of each TOC.

    The heading is what another TOC calls that one.
    """
    tocs = {toc.output: toc for group in site.index.groups.values() for toc in group.tocs}
    from_the_root = sorted(tocs, key=lambda output: (output.count("/"), output))
    names = {
        item.toc.output: item.name for output in from_the_root for item in walk(tocs[output].items) if item.toc
    }
    for output in dict.fromkeys([*names, *from_the_root]):
        if output not in tocs:
            continue
        heading = names.get(output) or tocs[output].dest.rpartition("/")[0] or "Pages"
        for item in walk(tocs[output].items):
            if item.target and not item.toc:
                yield heading, item.target.output


def _entry(site: GeneratorContext, page: Summary) -> str:
    path = f"{page.outputs[0]}.md"
    hosting = site.project.hosting
    url = (hosting.public_url(path) or hosting.address(path)).replace("(", "%28").replace(")", "%29")
    entry = f"- [{_text(page.title or page.outputs[0])}]({url})"
    return f"{entry}: {_text(page.description)}" if page.description else entry


def _text(value: object) -> str:
    return re.sub(r"[\\\[\]<]", r"\\\g<0>", " ".join(str(value).split()))
