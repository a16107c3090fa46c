"""The manual's own plugin."""

from docbuild.plugins import Registry

from .commands import command_pages
from .config_keys import config_key_page
from .findings import finding_pages
from .live_examples import load_with_live_examples


def register(registry: Registry) -> None:
    registry.add_loader(".md", load_with_live_examples)
    registry.add_source(command_pages)
    registry.add_source(config_key_page)
    registry.add_source(finding_pages)
