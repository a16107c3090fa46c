"""A Markdown article."""

import posixpath
import re
from functools import partial
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import kind_of, text_at
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.links.uids import Definition, Uid
from docbuild.links.urls import runs_a_script, with_extension
from docbuild.markdown.context import PageState
from docbuild.markdown.misplaced_front_matter import check_for_front_matter
from docbuild.markdown.rules.headings import heading_text
from docbuild.pages.model import ARTICLE, REDIRECTION, LoadContext, Page, Summary, summary_of
from docbuild.project.discovery import Source
from docbuild.project.metadata_values import is_true
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html
from docbuild.templates import lookup
from docbuild.templates.lookup import PageTemplate

_COMMENT_OR_H1 = lazy_pattern(r"<!--.*?(?:-->|\Z)|(<h1(?=[\s>]).*?(?:</h1\s*>|\Z))", re.S | re.I)


def load_article(source: Source, text: str, inputs: LoadContext, report: FindingSink) -> tuple[Page, Summary]:
    """Load a Markdown file as a page, or as a redirect if its metadata has `redirect_url`."""
    header, body = split_front_matter(text)
    front = _front_matter(header, source.path, report)
    check_for_front_matter(body, source.path, report)
    metadata = inputs.metadata(source.path)
    _fill_variables(front, inputs, report)
    model = metadata | front.value
    state = PageState(report, _features(model, front), _spec_urls(model))
    html = inputs.markdown.text(body, source.path, state).render()
    raw_title, heading, conceptual = _take_title(html)
    title = (
        text_at(front.value, "title") or text_at(model, "titleOverwriteH1") or heading or text_at(metadata, "title")
    )
    model |= {"title": title, "rawTitle": raw_title, "conceptual": conceptual, "path": source.path}
    model.setdefault("type", ARTICLE)
    if redirect_url := text_at(model, "redirect_url"):
        page = _redirect(redirect_url, title, front)
    else:
        templates = _templates(front, inputs, report)
        page = Page(ARTICLE, title, model, templates, headings=state.headings, anchors=sorted(state.anchors))
    dest = _destination(source, front)
    summary = summary_of(page, dest)
    summary.outputs = summary.outputs or [with_extension(dest, "html")]
    if is_true(model.get("_homePage")):
        _make_home_page(page, summary)
    if uid := text_at(model, "uid"):
        summary.definitions = [Definition(Uid(uid, {"name": title or uid}, source.path), front.locate(("uid",)))]
    return page, summary


def _fill_variables(front: ParsedFile, inputs: LoadContext, report: FindingSink) -> None:
    for key in ("title", "description", "redirect_url"):
        if text := text_at(front.value, key):
            front.value[key] = inputs.markdown.fill(text, report, partial(front.locate, (key,)))


def _make_home_page(page: Page, summary: Summary) -> None:
    """Build the page as the `index.html` of its folder. It stays at its own path too, where links may lead."""
    own_path = summary.outputs[0]
    index = posixpath.join(posixpath.dirname(own_path), "index.html")
    if own_path != index and own_path.endswith(".html") and page.templates:
        page.templates = [page.templates[0], *page.templates]
        summary.outputs = [index, *summary.outputs]


def _redirect(url: str, title: str, front: ParsedFile) -> Page:
    if runs_a_script(url):
        raise codes.UNSAFE_LINK.exception(front.locate(("redirect_url",)), "this redirect would run a script")
    return Page(REDIRECTION, title, {"redirect_url": url}, [])


def _destination(source: Source, front: ParsedFile) -> str:
    """Give the page's path in the site. `outputFileName` renames it within its folder."""
    name = posixpath.basename(text_at(front.value, "outputFileName").replace("\\", "/"))
    return posixpath.join(posixpath.dirname(source.dest), name) if name else source.dest


def _front_matter(header: str | None, file: str, report: FindingSink) -> ParsedFile:
    """Parse front matter. If it is no mapping, that is reported and the result is empty."""
    empty = ParsedFile({}, "", file)
    if not header:
        return empty
    try:
        front = parse_yaml(header, file, codes.INVALID_YAML_HEADER, report=report, lines_before=1)
    except FindingError as failure:
        report(failure.finding)
        return empty
    if not isinstance(front.value, dict):
        if front.value is not None:
            message = f"front matter must be a mapping, but this is {kind_of(front.value)}"
            report(codes.INVALID_YAML_HEADER.at(front.locate(()), message))
        return empty
    # A title such as `1.10` is text, not a number.
    for key in ("title", "uid"):
        if key in front.value:
            front.value[key] = front.raw_scalar(front.value, key)
    return front


def _features(model: dict[str, Any], front: ParsedFile) -> list[tuple[str, Location]]:
    ids = model.get("browser-compat")
    if isinstance(ids, list):
        return [(str(feature), front.locate(("browser-compat", index))) for index, feature in enumerate(ids)]
    return [(str(ids), front.locate(("browser-compat",)))] if ids else []


def _spec_urls(model: dict[str, Any]) -> list[str]:
    urls = model.get("spec-urls") or []
    return [str(url) for url in urls] if isinstance(urls, list) else [str(urls)]


def _take_title(html: Html) -> tuple[Html, str, Html]:
    """Give the first `<h1>` if it opens the page, its words wherever it is, and the rest of the page."""
    position = 0
    opens_page = True
    for found in _COMMENT_OR_H1.finditer(html):
        if html[position : found.start()].strip():
            opens_page = False
        position = found.end()
        heading = found[1]
        if heading and opens_page:
            return Html(heading), heading_text(heading), Html(html[: found.start()] + html[position:])
        if heading:
            return Html(), heading_text(heading), html
    return Html(), "", html


def _templates(front: ParsedFile, inputs: LoadContext, report: FindingSink) -> list[PageTemplate]:
    page_type = text_at(front.value, "documentType") or ARTICLE
    if templates := inputs.templates.for_page(page_type):
        return templates
    place = front.locate(("documentType",))
    message = f"no template renders the type `{page_type}`"
    advice = f"add `{page_type}.html.primary.tmpl` to a template folder"
    if not inputs.folders.has_theme():
        raise codes.NO_TEMPLATE.exception(place, message, f"{advice}, or `default` to `template`")
    report(codes.NO_TEMPLATE.at(place, f"{message}, so this is shown as an article", advice))
    return inputs.templates.of_type(ARTICLE) or [lookup.ARTICLE]
