"""`llms.txt`, which lists the Markdown copy of each page in the order of the TOCs."""

import re
from collections.abc import Iterator

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import GeneratorContext
from docbuild.pages.model import Summary
from docbuild.toc.model import walk


def llms_txt(site: GeneratorContext, report: FindingSink) -> Iterator[tuple[str, bytes]]:
    if not site.project.theme.llms_txt:
        return
    metadata, written = site.project.global_metadata, set(site.paths())
    summaries = (summary for summary in site.summaries.values() if summary.outputs)
    pages = {each.outputs[0]: each for each in summaries if f"{each.outputs[0]}.md" in written}
    home = pages.get("index.html", Summary("", "", []))
    name = metadata.get("_appName") or metadata.get("_appTitle") or home.title or "Documentation"
    lines = [f"# {_text(name)}", *(["", f"> {_text(home.description)}"] if home.description else [])]
    sections: dict[str, list[Summary]] = {}
    for heading, path in (*_in_tocs(site), *(("Pages", path) for path in sorted(pages))):
        if page := pages.pop(path, None):
            sections.setdefault(heading, []).append(page)
    for heading, members in sections.items():
        lines += ["", f"## {_text(heading)}", "", *(_entry(site, page) for page in members)]
    yield "llms.txt", "\n".join([*lines, ""]).encode()


def _in_tocs(site: GeneratorContext) -> Iterator[tuple[str, str]]:
    """Each page of each TOC, with the name that another TOC gives that one."""
    tocs = {toc.output: toc for group in site.index.groups.values() for toc in group.tocs}
    from_the_root = sorted(tocs, key=lambda output: (output.count("/"), output))
    names = {item.toc.output: item.name for each in from_the_root for item in walk(tocs[each].items) if item.toc}
    for toc in filter(None, map(tocs.get, dict.fromkeys([*names, *from_the_root]))):
        heading = names.get(toc.output) or toc.dest.rpartition("/")[0] or "Pages"
        yield from ((heading, item.target.output) for item in walk(toc.items) if item.target and not item.toc)


def _entry(site: GeneratorContext, page: Summary) -> str:
    path, hosting = f"{page.outputs[0]}.md", site.project.hosting
    address = (hosting.public_url(path) or hosting.address(path)).replace("(", "%28").replace(")", "%29")
    return f"- [{_text(page.title or page.outputs[0])}]({address})" + (
        f": {_text(page.description)}" if page.description else ""
    )


def _text(value: object) -> str:
    return re.sub(r"[\\\[\]<]", r"\\\g<0>", " ".join(str(value).split()))
