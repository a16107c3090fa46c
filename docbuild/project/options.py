"""What a caller can set beside the config."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `docbuild build`. One that is left alone keeps the config's value.

    Attributes:
        output: The folder to write the site to.
        jobs: The number of workers. 0 is one for each core.
        cache: Whether to reuse and keep the results of builds.
        warnings_as_errors: Whether a warning fails the build.
        metadata: Further `globalMetadata`.
        templates: Template folders, in place of the config's.
        themes: Folders to copy over the finished site, in place of the config's.
        xref_maps: Further xref maps, by path or URL.
        post_processors: DocFX's .NET plugins. They are reported, and not run.
        markdown_engine_properties: The config's key of that name, as JSON.
        disable_git_features: Whether to make no edit links.
        dry_run: Whether to write no site.
        export_raw_model: Whether to write each page's model as JSON.
        raw_model_folder: Where those models go, if not beside the pages.
        export_view_model: Whether to write each page's model as JSON, after template scripts.
        view_model_folder: Where those models go, if not beside the pages.
        debug: Whether to write both models of a page whose template fails.
        debug_folder: Where those models go.
        learn: Whether to follow the rules of Microsoft Learn.
        base_url: Where the site is published.
        version: Build the site as this version of several, as `publish --version` does.
    """

    output: Path | str | None = None
    jobs: int | None = None
    cache: bool = True
    warnings_as_errors: bool = False
    metadata: Mapping[str, Any] = field(default_factory=dict)
    templates: Sequence[str] = ()
    themes: Sequence[str] = ()
    xref_maps: Sequence[str] = ()
    post_processors: Sequence[str] = ()
    markdown_engine_properties: str | None = None
    disable_git_features: bool = False
    dry_run: bool = False
    export_raw_model: bool = False
    raw_model_folder: Path | str | None = None
    export_view_model: bool = False
    view_model_folder: Path | str | None = None
    debug: bool = False
    debug_folder: Path | str | None = None
    learn: bool = False
    base_url: str | None = None
    version: str | None = None
