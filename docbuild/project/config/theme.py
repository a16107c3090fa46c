"""The settings of the built-in theme that hold for the whole site."""

from msgspec import Struct

from docbuild.project.config.node import ConfigNode

MERMAID_URL = "https://cdn.jsdelivr.net/npm/mermaid@11.12.0/dist/mermaid.esm.min.mjs"


class ThemeSettings(Struct, frozen=True):
    llms_txt: bool = False
    # A full address or an output path. If it is empty, diagrams are shown as their source.
    mermaid_url: str = MERMAID_URL
    last_modified: bool = False


def read_theme_settings(config: ConfigNode) -> ThemeSettings:
    own = config["docbuild"]
    return ThemeSettings(own["llmsTxt"].flag(), own["mermaidUrl"].text(MERMAID_URL), own["lastModified"].flag())
