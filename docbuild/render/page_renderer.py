"""Resolve one page's links and apply its templates."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from docbuild.compat.library import CompatLibrary
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingSink, Location, discard_finding
from docbuild.formats.text_search import TextSearch
from docbuild.links.plain_text import plain_text
from docbuild.links.resolver import Resolver
from docbuild.pages.model import ARTICLE, TOC, Page
from docbuild.project.config.hosting import Hosting
from docbuild.project.files import Files
from docbuild.project.git import Checkout, edit_url
from docbuild.project.site_paths import NOT_FOUND
from docbuild.render.group_view import GroupView
from docbuild.system.serialization import Html
from docbuild.templates.i18n import Translations, language_of
from docbuild.templates.jinja_engine import Jinja
from docbuild.templates.lookup import PageTemplate
from docbuild.templates.mustache_engine import is_true
from docbuild.templates.mustache_files import MustacheFiles
from docbuild.templates.scripts import NotRun, Scripts
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath
from docbuild.theme.compat_tables import Embeds
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import Features, PageContext
from docbuild.toc.index import TocIndex

_SYSTEM_KEY = re.compile(r"_(?:toc|nav)(?:Path|Rel|Key)")


@dataclass(frozen=True)
class RenderServices:
    folders: TemplateSearchPath
    jinja: Jinja
    mustache: MustacheFiles
    scripts: Scripts
    compat: CompatLibrary
    checkout: Callable[[], Checkout | None]
    has_own_jinja: Callable[[], bool]
    hosting: Callable[[], Hosting]
    features: Callable[[], Features]
    words: Translations
    files: Files


class PageRenderer:
    def __init__(
        self, page: Page, source: str, address: str, group: GroupView, services: RenderServices, report: FindingSink
    ) -> None:
        self._page = page
        self._source = source
        self._address = address
        self._around = group
        self._services = services
        self._report = report
        self._embeds = Embeds(services.compat, services.jinja, lambda: self._words(page.metadata), source, report)
        # Whether a Jinja template, and so most likely the theme's layout, has been applied.
        self.is_themed = False
        self.resolver = Resolver(group.lookup, source, address, report, self._xref_template, self._embeds)
        self.resolver.keeps_unknown = page.kind == ARTICLE or not page.templates[0].is_jinja
        for uid, location in page.required_uids:
            self.resolver.require_uid(uid, location)
        self._added: dict[str, Any] = dict(group.system_keys(source, address))
        self._edit_url = edit_url(services.checkout(), source, page.metadata) if page.kind != TOC else None
        if self._edit_url:
            self._added["docurl"] = self._edit_url
        self.model = self.view_model = self._complete(self.resolver.model(page.model))

    @property
    def anchors(self) -> list[str]:
        return sorted(self.resolver.bookmarks.anchors.union(self._page.anchors, self._embeds.anchors))

    def apply(self, template: PageTemplate) -> str:
        services = self._services
        model, scripted = self._run_script(template)
        if template is self._page.templates[0]:
            self.view_model = model
        if model is None:
            return ""
        file = services.folders.file(template.name)
        if file is None:
            raise codes.UNREADABLE_FILE.exception(
                Location(template.name), "the template went away during the build"
            )
        if template.is_jinja:
            text = services.jinja.render(template.name, self._jinja_model(model))
        else:
            text = self._mustache_page(file, model)
        is_all_ours = template.built_in and not scripted and not services.has_own_jinja()
        if is_all_ours and self._page.kind in (ARTICLE, TOC):
            return text
        return self.resolver.template_output(text) if template.extension.lower().endswith(("html", "htm")) else text

    def _complete(self, model: dict[str, Any]) -> dict[str, Any]:
        """Add what the build gives every page, which front matter cannot change."""
        model = {key: value for key, value in model.items() if not _SYSTEM_KEY.fullmatch(key)} | self._added
        if self._page.kind == ARTICLE and (self._services.has_own_jinja() or not self._is_plain_theme()):
            model["wordCount"] = len(re.sub(r"[.?!;:,()\[\]]", "", plain_text(model["conceptual"])).split())
            if self._services.folders.has_theme() and not any(each.is_jinja for each in self._page.templates):
                model.setdefault("_disableToc", model.get("_tocPath") in (None, model.get("_navPath")))
        return model | {"__global": self._services.folders.tokens("")}

    def _is_plain_theme(self) -> bool:
        return all(each.built_in and not self._script_of(each) for each in self._page.templates)

    def _script_of(self, template: PageTemplate) -> tuple[str, list[str]] | None:
        """The script that prepares the template's model, and the functions to call."""
        folders = self._services.folders
        if template.takes_script and folders.has_file(template.script):
            return template.script, ["transform"]
        # DocFX's own script for these types calls the site's extension.
        page_type = template.name.partition(".")[0].lower()
        extends = page_type in ("conceptual", "toc") and template.extension == "html" and folders.has_theme()
        if extends and folders.has_file(name := f"{page_type}.extension.js"):
            return name, ["preTransform", "postTransform"]
        return None

    def _run_script(self, template: PageTemplate) -> tuple[Any, bool]:
        script = self._script_of(template)
        if script is None:
            return self.model, False
        model = self._complete(self.resolver.docfx_form(self._page.model))
        model["__global"] = model["__global"] | {"_shared": self._around.shared_models("")}
        try:
            output_of = self._around.lookup.output_of
            return self._services.scripts.call(*script, model, self._source, self._report, output_of), True
        except NotRun:
            return self.model, False

    def _mustache_page(self, file: TemplateFile, model: Any) -> str:
        text = self._services.mustache.render_page(file, model, self._report)
        if not self._services.mustache.wants_theme_layout(file):
            return text
        return self._services.jinja.render("layout/master.jinja", self._jinja_model(model) | {"_body": Html(text)})

    def _jinja_model(self, model: Any) -> dict[str, Any]:
        model = model if isinstance(model, dict) else {}
        group, page = self._around, self._page
        meta = Page(page.kind, "", model, [], page.metadata_path).metadata
        words = self._words(meta)
        self.is_themed = True
        theme = PageContext(
            title={ARTICLE: str(model.get("title") or ""), TOC: str(words.get("contents"))}.get(
                page.kind, page.title
            ),
            meta=meta,
            root=self._added["_rel"],
            home=group.home(""),
            navigation=navigation(self._address, self._toc(meta), group.navbar("")),
            headings=page.headings,
            edit_url=self._edit_url,
            folders=self._services.folders,
            address=self._address,
            hosting=self._services.hosting(),
            features=self._services.features(),
            words=words,
            is_content=page.kind != TOC and self._address != NOT_FOUND,
            uid=self.resolver.describe,
            data=lambda kind: self.resolver.resolve_foreign(group.data(kind)),
            on_bad_formula=self._report_formula,
        )
        # A script may have added to the strings, or changed some.
        tokens, given = self._services.folders.tokens(""), model.get("__global")
        if isinstance(given, dict) and given is not tokens:
            words = words | {key: value for key, value in given.items() if value != tokens.get(key)}
        view = {"_view": self.resolver.model(page.view)} if page.view else {}
        return {**model, **view, "__global": words, "_model": model, "_page": theme}

    def _words(self, metadata: dict[str, Any]) -> dict[str, Any]:
        return self._services.words.of(language_of(metadata))

    def _toc(self, metadata: dict[str, Any]) -> TocIndex | None:
        own = self._around.toc_of(self._address)
        return own or (None if is_true(metadata.get("_disableToc")) else self._around.folder_toc(""))

    @cached_property
    def _written(self) -> TextSearch:
        return TextSearch(self._services.files.text(self._source, discard_finding) or "", self._source)

    def _report_formula(self, formula: str, fault: str) -> None:
        first_line = formula.partition("\n")[0]
        message = f"the formula `{first_line[:60]}` cannot be drawn: {fault}"
        advice = "write a plain dollar sign as `\\$`"
        self._report(codes.INVALID_MATH.at(self._written.place_of(first_line), message, advice))

    def _xref_template(self, name: str, model: dict[str, Any]) -> str | None:
        file = self._services.folders.file(name)
        if file is None:
            return None
        if name.endswith(".jinja"):
            return self._services.jinja.render(name, model)
        return self._services.mustache.render(file, model, self._report)
