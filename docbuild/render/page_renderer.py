"""Resolve one page's links and apply its templates."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

from msgspec import Struct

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
from docbuild.project.metadata_values import is_true, language_of
from docbuild.render.group_view import GroupView
from docbuild.render.reuse import DrawnParts, Reuse
from docbuild.render.view_model import MANAGED_REFERENCE, ScriptCall, has_api_partials, mustache_model, script_of
from docbuild.system.serialization import Html
from docbuild.templates.i18n import Translations
from docbuild.templates.jinja_engine import Jinja
from docbuild.templates.lookup import PageTemplate
from docbuild.templates.mustache_files import MustacheFiles
from docbuild.templates.scripts import NotRun, Scripts
from docbuild.templates.search_path import THEME_PREFIX, TemplateFile, TemplateSearchPath
from docbuild.theme.compat_tables import Embeds
from docbuild.theme.markup import page_content
from docbuild.theme.navigation import navigation
from docbuild.theme.page_context import Features, PageContext
from docbuild.theme.page_languages import PageLanguages, is_not_found_page
from docbuild.theme.unique_ids import UniqueIds
from docbuild.toc.index import TocIndex

_SYSTEM_KEY = re.compile(r"_(?:toc|nav)(?:Path|Rel|Key)")
_PUNCTUATION = re.compile(r"[.?!;:,()\[\]]")


class RenderServices(Struct, frozen=True):
    """What all pages of a build are rendered with. Each callable is a tracked setting."""

    folders: TemplateSearchPath
    jinja: Jinja
    mustache: MustacheFiles
    scripts: Scripts
    compat: CompatLibrary
    checkout: Callable[[], Checkout | None]
    # The file behind a source: itself, or what a plugin made it from.
    edited_file: Callable[[str], str | None]
    last_change: Callable[[str], str]
    # The output path of the PDF for a group and a `_tocKey`, if this build makes one.
    pdf_of: Callable[[str, str], str | None]
    has_own_jinja: Callable[[], bool]
    hosting: Callable[[], Hosting]
    features: Callable[[], Features]
    words: Translations
    files: Files
    # None unless the site has several versions.
    drawn_parts: DrawnParts | None


class PageRenderer:
    """Renders one page: resolves its placeholders when it is made, and then applies each of its templates."""

    def __init__(
        self,
        page: Page,
        source: str,
        output_path: str,
        group: GroupView,
        services: RenderServices,
        report: FindingSink,
        languages: PageLanguages | None = None,
    ) -> None:
        self._languages = languages
        self._is_not_found_page = is_not_found_page(output_path, languages)
        self._page = page
        self._source = source
        self._output_path = output_path
        self._group = group
        self._services = services
        self._report = report
        self._embeds = Embeds(
            services.compat,
            services.jinja,
            lambda: self._words(page.metadata),
            source,
            output_path,
            group.feature_pages,
            report,
        )
        # Whether a Jinja template, and so most likely the theme's layout, has been applied.
        self.is_themed = False
        self._last_reuse: Reuse | None = None
        self._ids = UniqueIds(self._embeds.ids.renumber_repeats)
        self.resolver = Resolver(group.lookup, source, output_path, report, self._xref_template, self._embeds)
        # The theme shows an unknown uid as a name. A site's own template for articles, or in Mustache, is DocFX's.
        primary = page.templates[0]
        self.resolver.names_unknown = primary.built_in
        self.resolver.keeps_unknown = not primary.built_in and (page.kind == ARTICLE or not primary.is_jinja)
        for uid, location in page.required_uids:
            self.resolver.require_uid(uid, location)
        self._system_keys: dict[str, Any] = dict(group.system_keys(source, output_path))
        edited_file = services.edited_file(source) if page.kind != TOC else None
        self._edit_url = edit_url(services.checkout(), edited_file, page.metadata) if edited_file else None
        if self._edit_url:
            self._system_keys["docurl"] = self._edit_url
        if edited_file and (day := services.last_change(edited_file)):
            self._system_keys["_lastModified"] = day
        if pdf := services.pdf_of(group.name, self._system_keys.get("_tocKey", "")):
            self._system_keys["_pdfPath"] = pdf
        self.model = self._complete(self.resolver.model(page.model))
        # The model as the primary template saw it, after its script.
        self.view_model = self.model

    @property
    def anchors(self) -> list[str]:
        """The ids that a link to this page may name. They are complete once the templates have been applied."""
        return sorted(
            self.resolver.bookmarks.anchors.union(self._page.anchors, self._embeds.anchors, self._ids.added)
        )

    def apply(self, template: PageTemplate) -> str:
        """Render the page with one of its templates. Raises a FindingError."""
        services = self._services
        model, script_ran = self._view_model(template)
        if template is self._page.templates[0]:
            self.view_model = model
        if model is None:
            return ""
        file = services.folders.file(template.name)
        if file is None:
            message = "the template went away during the build"
            raise codes.UNREADABLE_FILE.exception(Location(template.name), message)
        text = self._jinja_page(template, model) if template.is_jinja else self._mustache_page(file, model)
        if not template.extension.lower().endswith(("html", "htm")):
            return text
        text = self._embeds.finish(text)
        # What the theme alone writes around an article or a TOC has no link that is still to be resolved.
        is_theme_alone = template.built_in and not script_ran and not services.has_own_jinja()
        if is_theme_alone and self._page.kind in (ARTICLE, TOC):
            return text
        return (self._last_reuse and self._last_reuse.resolved(text)) or self.resolver.template_output(text)

    def _complete(self, model: dict[str, Any]) -> dict[str, Any]:
        """Add what the build gives every page, which front matter cannot change."""
        model = {key: value for key, value in model.items() if not _SYSTEM_KEY.fullmatch(key)} | self._system_keys
        if self._page.kind == ARTICLE and (self._services.has_own_jinja() or not self._is_plain_theme()):
            model["wordCount"] = len(_PUNCTUATION.sub("", plain_text(model["conceptual"])).split())
            is_all_mustache = not any(template.is_jinja for template in self._page.templates)
            if self._services.folders.has_theme() and is_all_mustache:
                # DocFX's own theme sets this in a script, and a site's templates count on it.
                model.setdefault("_disableToc", model.get("_tocPath") in (None, model.get("_navPath")))
        return model | {"__global": self._services.folders.tokens("")}

    def _is_plain_theme(self) -> bool:
        """Tell whether the page has only built-in templates, and no script."""
        folders = self._services.folders
        return all(template.built_in and not script_of(template, folders) for template in self._page.templates)

    def _view_model(self, template: PageTemplate) -> tuple[Any, bool]:
        """Give the model for a template, and whether a script made it."""
        script = script_of(template, self._services.folders)
        if script:
            model = self._shape(template, self._complete(self.resolver.docfx_form(self._page.model)), script)
            model["__global"] = model["__global"] | {"_shared": self._group.shared_models("")}
            with suppress(NotRun):
                output_of = self._group.lookup.output_of
                model = self._services.scripts.call(*script, model, self._source, self._report, output_of)
                if script.is_extension and self._page.kind == TOC and isinstance(model, dict):
                    # The extension may have added entries.
                    model = self._shape(template, model, script)
                return model, True
        return self._shape(template, self.model, None), False

    def _shape(self, template: PageTemplate, model: dict[str, Any], script: ScriptCall | None) -> dict[str, Any]:
        if template.is_jinja:
            return model
        if self._services.features().docfx_search:
            model = {"_enableSearch": True} | model
        return mustache_model(self._page, model, script, self._services.folders, self.resolver.describe)

    def _jinja_page(self, template: PageTemplate, model: Any) -> str:
        services = self._services
        text = services.jinja.render(template.name, self._jinja_model(model))
        if not template.built_in or not services.features().look.is_exported:
            return text
        from docbuild.theme.docfx.page_look import in_exported_master

        defaults = {"title": self._page.title, "_enableSearch": services.features().docfx_search}
        return in_exported_master(text, services.folders, defaults | self._page.metadata | model)

    def _mustache_page(self, file: TemplateFile, model: Any) -> str:
        if isinstance(model, dict):
            model = self._theme_content(file) | model
        text = self._services.mustache.render_page(file, model, self._report)
        if not self._services.mustache.wants_theme_layout(file):
            return text
        return self._services.jinja.render("layout/master.jinja", self._jinja_model(model) | {"_body": Html(text)})

    def _theme_content(self, file: TemplateFile) -> dict[str, str]:
        """Draw an API page's content with the theme, for a template that leaves that to DocFX."""
        folders = self._services.folders
        kind = self._page.kind
        if kind == "ApiPage" and "content" in file.text:
            key = "content"
        elif kind == MANAGED_REFERENCE and "partials/" in file.text and not has_api_partials(folders):
            key = "_themeContent"
        else:
            return {}
        page = self._services.jinja.render(
            f"{THEME_PREFIX}{kind}.html.primary.jinja", self._jinja_model(self.model)
        )
        return {key: page_content(page)}

    def _jinja_model(self, model: Any) -> dict[str, Any]:
        """Add to a model what only Jinja templates see: `_page`, `_model`, `_view` and translated `__global`."""
        if not isinstance(model, dict):
            model = {}
        self.is_themed = True
        context = self._page_context(model)
        words = context.words
        # A script may have added tokens, or changed some.
        tokens = self._services.folders.tokens("")
        model_tokens = model.get("__global")
        if isinstance(model_tokens, dict) and model_tokens is not tokens:
            words = words | {key: value for key, value in model_tokens.items() if value != tokens.get(key)}
        view = {"_view": self.resolver.model(self._page.view)} if self._page.view else {}
        self._last_reuse = self._reuse(model | view, context.language)
        return {**model, **view, "__global": words, "_model": model, "_page": context, "_reuse": self._last_reuse}

    def _reuse(self, model: dict[str, Any], language: str) -> Reuse | None:
        """Only the theme's own templates are known to draw the same model in the same way."""
        parts = self._services.drawn_parts
        if parts is None or self._services.has_own_jinja() or not self._is_plain_theme():
            return None
        own_keys = {*self._system_keys, "__global", "_learn", "_noindex"}
        shared = {key: value for key, value in model.items() if key not in own_keys}
        return Reuse(
            parts, shared, [self._page.templates, language, "_learn" in model], self.resolver, self._ids.apply
        )

    def _page_context(self, model: dict[str, Any]) -> PageContext:
        group = self._group
        page = self._page
        # A script may have changed the metadata, so it is taken from this model and not from the loaded page.
        meta = Page(page.kind, "", model, [], page.metadata_path).metadata
        words = self._words(meta)
        return PageContext(
            title=self._title(model, words),
            meta=meta,
            root=self._system_keys["_rel"],
            home=group.home(""),
            navigation=navigation(self._output_path, self._toc(meta), group.navbar("")),
            headings=page.headings,
            edit_url=self._edit_url,
            folders=self._services.folders,
            address=self._output_path,
            hosting=self._services.hosting(),
            features=self._services.features(),
            words=words,
            is_content=page.kind != TOC and not self._is_not_found_page,
            uid=self.resolver.describe,
            data=lambda document_type: self.resolver.resolve_foreign(group.data(document_type)),
            languages=self._languages,
            on_bad_formula=self._report_formula,
            ids=self._ids,
            has_own_layout=page.kind not in (ARTICLE, TOC) and not page.templates[0].built_in,
            yaml_mime="" if page.kind in (ARTICLE, TOC) else page.kind,
            has_output=lambda path: group.lookup.output_of(path) is not None,
            resolve_links=self.resolver.template_output,
        )

    def _title(self, model: dict[str, Any], words: dict[str, Any]) -> str:
        if self._page.kind == ARTICLE:
            return str(model.get("title") or "")
        if self._page.kind == TOC:
            return str(words.get("contents"))
        return self._page.title

    def _words(self, metadata: dict[str, Any]) -> dict[str, Any]:
        return self._services.words.of(language_of(metadata))

    def _toc(self, metadata: dict[str, Any]) -> TocIndex | None:
        """Give the page's TOC, or else the one that is made from the folders."""
        if toc := self._group.toc_of(self._output_path):
            return toc
        return None if is_true(metadata.get("_disableToc")) else self._group.folder_toc("")

    @cached_property
    def _source_text(self) -> TextSearch:
        return TextSearch(self._services.files.text(self._source, discard_finding) or "", self._source)

    def _report_formula(self, formula: str, fault: str) -> None:
        first_line = formula.partition("\n")[0]
        message = f"the formula `{first_line[:60]}` cannot be drawn: {fault}"
        advice = "write a plain dollar sign as `\\$`"
        self._report(codes.INVALID_MATH.at(self._source_text.place_of(first_line), message, advice))

    def _xref_template(self, name: str, model: dict[str, Any]) -> str | None:
        file = self._services.folders.file(name)
        if file is None:
            return None
        if name.endswith(".jinja"):
            return self._services.jinja.render(name, model | {"_model": model})
        return self._services.mustache.render(file, model, self._report)
