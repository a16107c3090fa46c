"""A Markdown article."""

import posixpath
import re
from typing import Any

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError, FindingSink, Location
from docbuild.formats.front_matter import split_front_matter
from docbuild.formats.parsed_file import ParsedFile
from docbuild.formats.pointer import kind_of
from docbuild.formats.yaml_reader import parse_yaml
from docbuild.links.plain_text import plain_text
from docbuild.links.uids import Definition, Uid
from docbuild.links.urls import runs_a_script, with_extension
from docbuild.markdown.context import PageState
from docbuild.pages.model import ARTICLE, REDIRECTION, LoadContext, Page, Summary, summary_of
from docbuild.project.discovery import Source
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.system.serialization import Html
from docbuild.templates import lookup
from docbuild.templates.lookup import PageTemplate

_COMMENT_OR_H1 = lazy_pattern(r"<!--.*?(?:-->|\Z)|(<h1(?=[\s>]).*?(?:</h1\s*>|\Z))", re.S | re.I)


def load_article(source: Source, inputs: LoadContext, report: FindingSink) -> tuple[Page, Summary]:
    header, body = split_front_matter(inputs.files.source_text(source.path, report))
    front = _front_matter(header, source.path, report)
    metadata = inputs.metadata(source.path)
    model = metadata | front.value
    notes = PageState(report, _features(model, front), _spec_urls(model))
    raw_title, heading, conceptual = _take_title(inputs.markdown.text(body, source.path, notes).render())
    candidates = (front.value.get("title"), model.get("titleOverwriteH1"), heading, metadata.get("title"))
    title = next((each for each in candidates if each and isinstance(each, str)), "")
    model |= {"title": title, "rawTitle": raw_title, "conceptual": conceptual, "path": source.path}
    model.setdefault("type", ARTICLE)
    if _text(model, "redirect_url"):
        if runs_a_script(model["redirect_url"]):
            raise codes.UNSAFE_LINK.exception(front.locate(("redirect_url",)), "this redirect would run a script")
        page = Page(REDIRECTION, title, {"redirect_url": model["redirect_url"]}, [])
    else:
        templates = _templates(front, inputs, report)
        page = Page(ARTICLE, title, model, templates, headings=notes.headings, anchors=sorted(notes.anchors))
    dest = source.dest
    if name := posixpath.basename(_text(front.value, "outputFileName").replace("\\", "/")):
        dest = posixpath.join(posixpath.dirname(dest), name)
    summary = summary_of(page, dest)
    summary.outputs = summary.outputs or [with_extension(dest, "html")]
    if uid := _text(model, "uid"):
        summary.definitions = [Definition(Uid(uid, {"name": title or uid}, source.path), front.locate(("uid",)))]
    return page, summary


def _text(values: dict[str, Any], key: str) -> str:
    value = values.get(key)
    return value if isinstance(value, str) else ""


def _front_matter(header: str | None, file: str, report: FindingSink) -> ParsedFile:
    try:
        if header:
            data = parse_yaml(header, file, codes.INVALID_YAML_HEADER, report=report, lines_before=1)
            if isinstance(data.value, dict):
                data.value.update(
                    {key: data.raw_scalar(data.value, key) for key in ("title", "uid") if key in data.value}
                )
                return data
            if data.value is not None:
                message = f"front matter must be a mapping, but this is {kind_of(data.value)}"
                report(codes.INVALID_YAML_HEADER.at(data.locate(()), message))
    except FindingError as failure:
        report(failure.finding)
    return ParsedFile({}, "", file)


def _features(model: dict[str, Any], front: ParsedFile) -> list[tuple[str, Location]]:
    ids = model.get("browser-compat")
    if isinstance(ids, list):
        return [(str(each), front.locate(("browser-compat", index))) for index, each in enumerate(ids)]
    return [(str(ids), front.locate(("browser-compat",)))] if ids else []


def _spec_urls(model: dict[str, Any]) -> list[str]:
    urls = model.get("spec-urls") or []
    return [str(url) for url in urls] if isinstance(urls, list) else [str(urls)]


def _take_title(html: Html) -> tuple[Html, str, Html]:
    """The first `<h1>` if it opens the page, its text wherever it is, and the rest of the page."""
    position, opens_page = 0, True
    for found in _COMMENT_OR_H1.finditer(html):
        opens_page = opens_page and not html[position : found.start()].strip()
        position = found.end()
        if found[1] and opens_page:
            return Html(found[1]), plain_text(found[1]), Html(html[: found.start()] + html[position:])
        if found[1]:
            return Html(), plain_text(found[1]), html
    return Html(), "", html


def _templates(front: ParsedFile, inputs: LoadContext, report: FindingSink) -> list[PageTemplate]:
    page_type = _text(front.value, "documentType") or ARTICLE
    if templates := inputs.templates.for_page(page_type):
        return templates
    place, message = front.locate(("documentType",)), f"no template renders the type `{page_type}`"
    advice = f"add `{page_type}.html.primary.tmpl` to a template folder"
    if not inputs.folders.has_theme():
        raise codes.NO_TEMPLATE.exception(place, message, f"{advice}, or `default` to `template`")
    report(codes.NO_TEMPLATE.at(place, f"{message}, so this is shown as an article", advice))
    return inputs.templates.of_type(ARTICLE) or [lookup.ARTICLE]
