"""Prepare a page's model for one template: run its script, and add what DocFX's own theme would."""

from collections.abc import Callable
from typing import Any, NamedTuple

from docbuild.pages.model import TOC, Page
from docbuild.templates.lookup import PageTemplate
from docbuild.templates.search_path import TemplateSearchPath

MANAGED_REFERENCE = "ManagedReference"

_COMMON_API_SCRIPT = "ManagedReference.common.js"


class ScriptCall(NamedTuple):
    """A script, and the functions of it that a model is passed through."""

    name: str
    functions: list[str]

    @property
    def is_extension(self) -> bool:
        return self.functions != ["transform"]


def script_of(template: PageTemplate, folders: TemplateSearchPath) -> ScriptCall | None:
    """Find the script that prepares a template's model."""
    if template.takes_script and folders.has_file(template.script):
        return ScriptCall(template.script, ["transform"])
    # DocFX's own script for these types calls the site's extension.
    extension = template.extension_script
    if extension and folders.has_theme() and folders.has_file(extension):
        return ScriptCall(extension, ["preTransform", "postTransform"])
    return None


def mustache_model(
    page: Page,
    model: dict[str, Any],
    script: ScriptCall | None,
    folders: TemplateSearchPath,
    describe: Callable[[str], dict[str, Any] | None],
) -> dict[str, Any]:
    """Give a model the shape that a Mustache template for DocFX expects, before `script` runs on it."""
    # A site with only the theme's templates need not import these.
    from docbuild.theme.docfx.api_model import api_model, with_sections
    from docbuild.theme.docfx.models import toc_model, with_docfx_tokens

    if folders.has_theme():
        model = with_docfx_tokens(model)
    # In DocFX, a template without a script of its own has that of the theme below it.
    has_theme_script = folders.has_theme() and (script is None or script.is_extension)
    if page.kind == TOC and has_theme_script:
        return toc_model(model)
    if page.kind != MANAGED_REFERENCE or page.view is None:
        return model
    model = api_model(model, page.view.get("member", ""), describe)
    if has_theme_script:
        model.setdefault("_disableToc", model.get("_tocPath") in (None, model.get("_navPath")))
    return with_sections(model) if has_theme_script or _counts_on_common_script(script, folders) else model


def has_api_partials(folders: TemplateSearchPath) -> bool:
    """Tell whether a site has its own partial for each kind of API page, as a copy of DocFX's theme does."""
    kinds = ("class", "enum", "namespace", "customMREFContent")
    return all(folders.has_file(f"partials/{kind}.tmpl.partial") for kind in kinds)


def _counts_on_common_script(script: ScriptCall | None, folders: TemplateSearchPath) -> bool:
    """Tell whether a script leaves the grouping of members to a file that only DocFX has."""
    file = folders.file(script.name) if script else None
    return file is not None and _COMMON_API_SCRIPT in file.text and not folders.has_file(_COMMON_API_SCRIPT)
