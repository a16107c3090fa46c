"""The manual's own plugin."""

from docbuild.plugins import Registry

from .live_examples import load_with_live_examples


def register(registry: Registry) -> None:
    registry.add_loader(".md", load_with_live_examples)
