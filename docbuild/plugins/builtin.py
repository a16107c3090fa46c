"""docbuild's own loaders, generators and sources, which are registered as any plugin's are."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from docbuild.diagnostics.finding import FindingSink
from docbuild.generators.context import Generator, GeneratorContext
from docbuild.pages import loaders
from docbuild.plugins.registry import Registry

# Built-in plugins that are imported only for a config with a certain key: the key's path, and the plugin's module.
ON_DEMAND: dict[tuple[str, ...], str] = {
    ("metadata",): "docbuild.sources.csharp",
    ("docbuild", "python"): "docbuild.sources.python",
}


def register_first(registry: Registry) -> None:
    """Register what comes before the site's plugins."""
    registry.add_loader((".md", ".markdown"), loaders.load_markdown)
    registry.add_loader((".yml", ".yaml"), loaders.load_yaml_mime)
    registry.add_loader((".yml", ".yaml", ".json"), loaders.load_schema_or_openapi)

    registry.add_generator(_generator("docfx_files", "docfx_files"))
    registry.add_generator(_generator("theme_files", "theme_files"))
    registry.add_generator(_generator("compat_files", "compat_files"))
    registry.add_generator(_generator("theme_files", "folder_tocs"))
    registry.add_generator(_generator("theme_files", "not_found_file"))
    registry.add_generator(_generator("llms_txt", "llms_txt"))
    registry.add_generator(_generator("docfx_search_index", "docfx_search_index"), deferred=True)
    registry.add_generator(_generator("search_index", "search_index"), deferred=True)


def register_last(registry: Registry) -> None:
    """Register the generators that must know every other file of the site."""
    registry.add_generator(_generator("sitemap", "sitemap_files"))
    registry.add_generator(_generator("host_files", "required_files"))
    registry.add_generator(_generator("host_files", "rule_files"))
    registry.add_generator(_generator("host_files", "limit_warnings"))
    registry.add_generator(_generator("home_page", "check_home_page"))


def _generator(module: str, name: str) -> Generator:
    """Stand in for a function in `docbuild.generators`, which is imported when it runs. A rebuild runs few."""

    def generate(site: GeneratorContext, report: FindingSink) -> Iterable[tuple[str, str | bytes | Path]]:
        function: Generator = getattr(import_module(f"docbuild.generators.{module}"), name)
        return function(site, report)

    generate.__name__ = name
    return generate
