"""What a caller can set beside the config."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flags of `docbuild build`. One that is left alone keeps the config's value."""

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
    # Build the site as this version of several, as `publish --version` does.
    version: str | None = None
