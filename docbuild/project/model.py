"""A project's settings, once read and checked."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from msgspec import Struct

from docbuild.diagnostics.finding import Location, Severity
from docbuild.project.config.compat import CompatSettings
from docbuild.project.config.hosting import Hosting
from docbuild.project.config.learn_settings import LearnSettings
from docbuild.project.config.located import LocatedString
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.pdf import PdfRequest
from docbuild.project.config.theme import ThemeSettings
from docbuild.project.languages import Language


class FileMapping(Struct, frozen=True):
    """An entry of `content`, `resource` or `overwrite`: which files to take, and where they go."""

    files: tuple[str, ...]
    exclude: tuple[str, ...] = ()
    src: str = ""
    dest: str = ""
    group: str = ""
    root_toc: str = ""
    case: bool = False
    dot: bool = False
    location: Location | None = None


class MarkdownSettings(Struct, frozen=True):
    alerts: dict[str, str] = {}
    # By lower-case name, each with its options.
    extensions: dict[str, dict[str, Any]] = {}
    variables: dict[str, str] = {}


class SitemapEntry(Struct, frozen=True):
    base_url: str
    changefreq: str = "daily"
    priority: str = "0.5"
    lastmod: str = ""


class Sitemap(Struct, frozen=True):
    default: SitemapEntry
    by_pattern: list[tuple[str, SitemapEntry]]


@dataclass(frozen=True, kw_only=True)
class ModelExport:
    """Where each page's model is written as JSON; None for not at all."""

    raw: Path | None
    view: Path | None
    on_failure: Path | None


@dataclass(frozen=True, kw_only=True)
class Project:
    """Everything that the config and the flags say about a build."""

    # The config's folder, where the paths of sources and findings start.
    root: Path
    repository: Path | None
    config_file: str | None
    # The config as it was written, from which plugins read their settings.
    config: ConfigNode = field(repr=False)
    output: Path
    # Where the config puts the site. It holds no sources, even when `-o` names another folder.
    configured_output: Path
    content: list[FileMapping]
    resource: list[FileMapping]
    overwrite: list[FileMapping]
    global_metadata: dict[str, Any]
    # Key, pattern and value, from weakest to strongest.
    file_metadata: list[tuple[str, str, Any]]
    templates: list[LocatedString]
    themes: list[LocatedString]
    xref_maps: list[LocatedString]
    xref_base_urls: dict[str, str]
    # Where links that start with `/` lead, if not to the site's own host.
    root_url: str
    plugins: list[LocatedString]
    # The original first. Empty unless the site is translated.
    languages: list[Language]
    # Patterns of the OpenAPI files that get a page for each tag.
    split_by_tag: list[str]
    compat: CompatSettings
    hosting: Hosting
    theme: ThemeSettings
    markdown: MarkdownSettings
    sitemap: Sitemap | None
    rules: dict[str, Severity]
    git_features: bool
    dry_run: bool
    jobs: int
    export: ModelExport
    cache_folder: Path
    # The files beside the config that settings were read from.
    metadata_files: list[str]
    # None unless the project is built by the rules of Microsoft Learn.
    learn: LearnSettings | None = None
    # None unless this build is to make PDFs.
    pdfs: PdfRequest | None = None
    # Further folders that the config names, in the settings of plugins. Their files may be read.
    plugin_folders: tuple[str, ...] = ()
