"""docbuild's own loaders, generators and sources, which are registered as any plugin's are."""

from docbuild.generators import docfx_files, host_files, theme_files
from docbuild.generators.compat_files import compat_files
from docbuild.generators.docfx_search_index import docfx_search_index
from docbuild.generators.home_page import check_home_page
from docbuild.generators.llms_txt import llms_txt
from docbuild.generators.search_index import search_index
from docbuild.generators.sitemap import sitemap_files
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

    registry.add_generator(docfx_files.docfx_files)
    registry.add_generator(theme_files.theme_files)
    registry.add_generator(compat_files)
    registry.add_generator(theme_files.folder_tocs)
    registry.add_generator(theme_files.not_found_file)
    registry.add_generator(llms_txt)
    registry.add_generator(docfx_search_index, deferred=True)
    registry.add_generator(search_index, deferred=True)


def register_last(registry: Registry) -> None:
    """Register the generators that must know every other file of the site."""
    registry.add_generator(sitemap_files)
    registry.add_generator(host_files.required_files)
    registry.add_generator(host_files.rule_files)
    registry.add_generator(host_files.limit_warnings)
    registry.add_generator(check_home_page)
