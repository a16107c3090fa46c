"""Join the theme's small style sheets and ES modules into one file each.

That saves a page a chain of requests. And browsers refuse modules on file:// pages, but run a joined script.
"""

import posixpath
import re
from collections.abc import Callable, Collection, Iterator

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.system.lazy_regex import lazy_pattern
from docbuild.templates.search_path import THEME_LABEL, TemplateFile, TemplateSearchPath
from docbuild.theme.javascript_source import to_logical_lines, to_physical_lines, without_spare_spaces

_LOCAL_PATH = r"""["'](?P<path>\./[^"']+)["']"""
_CSS_IMPORT = lazy_pattern(rf"^@import {_LOCAL_PATH};", re.M)
_CSS_STRING_OR_COMMENT = lazy_pattern(r"""(?P<string>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|/\*.*?\*/""", re.S)
_JS_IMPORT = lazy_pattern(rf"^import (?:(?P<names>\{{[\w$\s,]*\}})\s*from )?{_LOCAL_PATH};?", re.M)
_JS_EXPORT = lazy_pattern(r"^export (?P<declaration>(?:(?:async )?function\*?|const|class) (?P<name>[\w$]+))", re.M)
_JS_ANY_IMPORT_OR_EXPORT = lazy_pattern(r"^(?:import|export)\b(?!\()", re.M)


def style_sheet(folders: TemplateSearchPath, entry: str) -> str:
    """Join a style sheet and its imports, in a cascade layer so that any rule of a site's own wins."""
    return "@layer docbuild {\n" + unlayered_style_sheet(folders, entry) + "}\n"


def unlayered_style_sheet(folders: TemplateSearchPath, entry: str) -> str:
    """Join a style sheet and its imports, which choose their own cascade layers."""
    files = _in_import_order(folders, entry, _CSS_IMPORT, _without_css_comments)
    return _without_indentation("\n".join(_CSS_IMPORT.sub("", file.text) for _, file in files))


def script(folders: TemplateSearchPath, entry: str, left_out: Collection[str] = ()) -> str:
    """Join an ES module and its imports into a classic script. What the modules `left_out` export is undefined.

    Modules may use `import { a, b as c } from "./d.js"`, `import "./d.js"`, and `export` before the declaration
    of a function, a class or one constant. Any other form raises a FindingError.
    """
    files = _in_import_order(folders, entry, _JS_IMPORT, to_logical_lines)
    text = "\n".join(
        f'modules["{name}"] = {{}};' if name in left_out else _module_as_block(name, file) for name, file in files
    )
    return (
        '(() => {\n"use strict";\nconst modules = {};\n' + to_physical_lines(_without_indentation(text)) + "})();\n"
    )


def _module_as_block(name: str, file: TemplateFile) -> str:
    """Rewrite a module as a block that takes its imports from `modules`, and leaves its exports there."""

    def as_constants(statement: re.Match[str]) -> str:
        if not statement["names"]:
            return ""
        names = re.sub(r"\s+as\s+", ": ", statement["names"])
        return f'const {names} = modules["{_resolve(name, statement["path"])}"];'

    body = _JS_EXPORT.sub(r"\g<declaration>", _JS_IMPORT.sub(as_constants, file.text))
    if unsupported := _JS_ANY_IMPORT_OR_EXPORT.search(body):
        line = to_physical_lines(body[: unsupported.start()]).count("\n") + 1
        message = "the theme's modules cannot be joined with this form of `import` or `export`"
        raise codes.TEMPLATE_ERROR.exception(Location(file.source, line), message, "put it in `public/main.js`")
    if exports := [export["name"] for export in _JS_EXPORT.finditer(file.text)]:
        body += f'\nmodules["{name}"] = {{ {", ".join(exports)} }};'
    # A site's own modules stay readable in the browser, and may be written in any style.
    if file.source.startswith(THEME_LABEL):
        body = without_spare_spaces(body)
    return f"{{\n{body}\n}}"


def _in_import_order(
    folders: TemplateSearchPath, entry: str, import_pattern: re.Pattern[str], prepare: Callable[[str], str]
) -> Iterator[tuple[str, TemplateFile]]:
    """Yield each file once, after all that it imports, with its name and its text passed through `prepare`."""
    visited: set[str] = set()

    def visit(name: str, importer: str) -> Iterator[tuple[str, TemplateFile]]:
        if name in visited:
            return
        visited.add(name)
        file = folders.file(name)
        if file is None:
            raise codes.TEMPLATE_ERROR.exception(Location(importer), f"no template folder has `{name}`")
        text = prepare(file.text)
        for statement in import_pattern.finditer(text):
            yield from visit(_resolve(name, statement["path"]), file.source)
        yield name, TemplateFile(file.source, text)

    return visit(entry, THEME_LABEL)


def _resolve(importer: str, relative_path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), relative_path))


def _without_css_comments(text: str) -> str:
    return _CSS_STRING_OR_COMMENT.sub(lambda token: token["string"] or "", text)


def _without_indentation(text: str) -> str:
    """Strip each line, and drop the empty ones."""
    lines = (line.strip() for line in text.split("\n"))
    return "".join(f"{line}\n" for line in lines if line)
