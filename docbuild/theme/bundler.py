"""Join the theme's small style sheets and ES modules into one file each.

That saves a page a chain of requests. And browsers refuse modules on file:// pages, but run a joined script.
"""

import posixpath
import re
from collections.abc import Iterator

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath

_LOCAL_STYLES = r'(?m)^@import "(\./[^"]+)";$'
_LOCAL_MODULE = r'(?m)^import (?:(\{[\w\s,]*\}) from )?"(\./[^"]+)";$'
_EXPORT = r"(?m)^export ((?:async )?function|const|class) (\w+)"


def style_sheet(folders: TemplateSearchPath, entry: str) -> str:
    """In a cascade layer, so that any rule of a site's own wins."""
    text = "\n".join(
        re.sub(_LOCAL_STYLES, "", file.text) for _, file in _in_order(folders, entry, _LOCAL_STYLES, [])
    )
    return "@layer docbuild {\n" + _compact(re.sub(r"(?s)/\*.*?\*/", "", text)) + "}\n"


def script(folders: TemplateSearchPath, entry: str) -> str:
    """Modules may use `import { a } from "./b.js";`, `import "./b.js";`, and `export` before a declaration."""
    pieces = []
    for name, file in _in_order(folders, entry, _LOCAL_MODULE, []):

        def imported(found: re.Match[str], name: str = name) -> str:
            return f'const {found[1]} = modules["{_beside(name, found[2])}"];' if found[1] else ""

        exports = ", ".join(found[2] for found in re.finditer(_EXPORT, file.text))
        body = re.sub(_EXPORT, r"\1 \2", re.sub(_LOCAL_MODULE, imported, file.text))
        if other := re.search(r"(?m)^(?:import|export)\b(?!\()", body):
            line = file.text.count("\n", 0, file.text.find(body[other.start() :].partition("\n")[0])) + 1
            message = "the theme's modules cannot be joined with this form of `import` or `export`"
            raise codes.TEMPLATE_ERROR.exception(Location(file.source, line), message, "put it in `public/main.js`")
        pieces += ["{", body, f'modules["{name}"] = {{ {exports} }};' if exports else "", "}"]
    text = re.sub(r"(?m)^\s*//.*$", "", "\n".join(pieces))
    return '(() => {\n"use strict";\nconst modules = {};\n' + _compact(text) + "})();\n"


def _in_order(
    folders: TemplateSearchPath, name: str, pattern: str, seen: list[str], importer: str = "<theme>"
) -> Iterator[tuple[str, TemplateFile]]:
    """Each file once, after all that it imports."""
    if name in seen:
        return
    seen.append(name)
    file = folders.file(name)
    if file is None:
        raise codes.TEMPLATE_ERROR.exception(Location(importer), f"no template folder has `{name}`")
    for found in re.finditer(pattern, file.text):
        yield from _in_order(folders, _beside(name, found.groups()[-1]), pattern, seen, file.source)
    yield name, file


def _beside(name: str, other: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), other))


def _compact(text: str) -> str:
    return "".join(f"{line}\n" for line in map(str.strip, text.splitlines()) if line)
