"""API reference from Python source. The code is read with griffe, and never imported."""

from collections.abc import Iterator

from docbuild.plugins import Document, FindingSink, Registry, SourceContext
from docbuild.sources.python.settings import SETTING, add_codes, read_packages


def register(registry: Registry) -> None:
    registry.add_settings(SETTING)
    codes = add_codes(registry)
    packages = read_packages(registry.setting("python"))

    def python_reference(context: SourceContext, report: FindingSink) -> Iterator[Document]:
        from docbuild.sources.python.documents import make_documents

        return make_documents(packages, context, codes, report)

    folders = [package.src for package in packages]
    registry.add_source(python_reference, folders=folders, types=["PythonClass", "PythonModule", "PythonPackage"])
