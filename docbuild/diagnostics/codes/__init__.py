"""Every finding code, in a file for each area. One that DocFX also has keeps its spelling, so the styles differ."""

# `docbuild explain` lists the codes in the order of these imports.
# ruff: noqa: F403, I001

from docbuild.diagnostics.codes.code import ALL as ALL, Code as Code
from docbuild.diagnostics.codes.project import *
from docbuild.diagnostics.codes.schemas import *
from docbuild.diagnostics.codes.links import *
from docbuild.diagnostics.codes.tocs import *
from docbuild.diagnostics.codes.learn import *
from docbuild.diagnostics.codes.markdown import *
from docbuild.diagnostics.codes.templates import *
from docbuild.diagnostics.codes.search import *
from docbuild.diagnostics.codes.pdf import *
from docbuild.diagnostics.codes.plugins import *
from docbuild.diagnostics.codes.translations import *
from docbuild.diagnostics.codes.hosting import *
from docbuild.diagnostics.codes.compat import *
from docbuild.diagnostics.codes.reference_pages import *
from docbuild.diagnostics.codes.json_cs import *
from docbuild.diagnostics.codes.csharp import *
