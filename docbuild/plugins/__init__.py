"""The plugin API.

A plugin is a module with a function `register(registry)`, and these are the types that it meets.
"""

from docbuild.diagnostics.codes import Code
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, Severity
from docbuild.generators.context import GeneratorContext, SitePage
from docbuild.pages.loaders import LoadedPage, SourceFile
from docbuild.plugins.documents import Document, SourceContext
from docbuild.plugins.inputs import Inputs
from docbuild.plugins.registry import Registry
from docbuild.project.config.node import ConfigNode
from docbuild.project.config.setting import Setting

__all__ = [
    "Code",
    "ConfigNode",
    "Document",
    "Finding",
    "FindingError",
    "FindingSink",
    "GeneratorContext",
    "Inputs",
    "LoadedPage",
    "Location",
    "Registry",
    "Setting",
    "Severity",
    "SitePage",
    "SourceContext",
    "SourceFile",
]
