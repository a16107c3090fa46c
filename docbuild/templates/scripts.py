"""Run the JavaScript that goes with a template, in QuickJS. script_host.js is the other side of this module."""

import json
import posixpath
from collections import Counter
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingSink, Location, Severity
from docbuild.formats.json_reader import parse_json
from docbuild.links.urls import encode_path, href_between, is_absolute, split_suffix
from docbuild.templates.docfx_master import STAND_INS
from docbuild.templates.search_path import TemplateFile, TemplateSearchPath

TIME_LIMIT_SECONDS = 10
# A script that has run out of time on this many pages gets less on the others, so that a build still ends.
_MAX_TIME_OUTS = 3
_SHORT_LIMIT_SECONDS = 0.5
MEMORY_LIMIT_BYTES = 512 << 20

_MAX_ROUNDS = 50
_SEVERITIES = {"log": Severity.VERBOSE, "info": Severity.VERBOSE, "warn": Severity.WARNING, "error": Severity.ERROR}

# Gives the output path of a source path.
OutputLookup = Callable[[str], str | None]


class NotRun(Exception):
    """The script cannot be loaded, which has been reported. The page goes on without it."""


class Scripts:
    """Calls the functions that a template's script exports, within limits of time and memory."""

    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        self._is_installed = tracker.input("extra", lambda module: find_spec(module) is not None)
        self._time_outs: Counter[str] = Counter()

    def call(
        self,
        name: str,
        functions: Sequence[str],
        model: Any,
        page: str,
        report: FindingSink,
        output_of: OutputLookup = lambda source: None,
    ) -> Any:
        """Pass the model through those of `functions` that the script exports. Raises NotRun or a FindingError."""
        script = self._folders.file(name)
        if script is None:
            raise NotRun
        if not self._is_installed("quickjs"):
            message = "this script needs a JavaScript engine"
            advice = 'install the extra `docbuild[js]`, for example with `pip install ".[js]"`'
            report(codes.SCRIPT_NOT_RUN.at(Location(script.source), message, advice))
            raise NotRun
        reply = self._run_until_answered(
            {"entry": name, "calls": functions, "model": model}, script, page, output_of
        )
        for level, text in reply["log"]:
            report(Finding(_SEVERITIES[level], codes.SCRIPT_MESSAGE.name, _printable(text), Location(page)))
        if fault := reply["fault"]:
            faulty_file = self._folders.file(fault["name"]) or script
            location = Location(faulty_file.source, fault["line"])
            message = _printable(fault["message"])
            if reply["loaded"]:
                raise codes.SCRIPT_ERROR.exception(location, f"{message}, on the page `{page}`")
            report(codes.SCRIPT_NOT_RUN.at(location, f"the script cannot be loaded: {message}"))
            raise NotRun
        return parse_json(reply["result"], script.source, codes.SCRIPT_ERROR).value

    def _run_until_answered(
        self, request: dict[str, Any], script: TemplateFile, page: str, output_of: OutputLookup
    ) -> Any:
        """Run the call again and again, each time with the files and URLs that the run before asked for."""
        own_file = json.dumps(["file", request["entry"]], separators=(",", ":"))
        answers: dict[str, str | None] = {own_file: script.text}
        for _ in range(_MAX_ROUNDS):
            reply = self._run(request | {"answers": answers}, script.source, page)
            if not reply["asked"]:
                return reply
            for query in reply["asked"]:
                answers[query] = self._answer(json.loads(query), output_of)
        raise codes.SCRIPT_ERROR.exception(Location(script.source), "the script asks for new files without end")

    def _run(self, request: dict[str, Any], source: str, page: str) -> Any:
        import quickjs

        seconds = TIME_LIMIT_SECONDS if self._time_outs[source] < _MAX_TIME_OUTS else _SHORT_LIMIT_SECONDS
        # A new context each time, so that no page sees what a script did on another.
        context = quickjs.Context()
        context.set_time_limit(seconds)
        context.set_memory_limit(MEMORY_LIMIT_BYTES)
        try:
            host = context.eval(Path(__file__).with_name("script_host.js").read_text("utf-8"))
            return json.loads(host(json.dumps(request)))
        except quickjs.JSException:
            self._time_outs[source] += 1
            message = (
                f"the script ran past {seconds} seconds or {MEMORY_LIMIT_BYTES >> 20} MB, on the page `{page}`"
            )
            raise codes.SCRIPT_ERROR.exception(Location(source), message) from None

    def _answer(self, query: list[str], output_of: OutputLookup) -> str | None:
        """Serve `require` or a function of `templateUtility`."""
        kind, *arguments = query
        if kind == "file":
            file = self._folders.file(arguments[0])
            if file is None and self._folders.has_theme():
                file = self._folders.file(STAND_INS + arguments[0])
            return file.text if file else None
        if kind == "markup":
            return _render_markdown(arguments[0])
        url, page = arguments
        if is_absolute(url) or not split_suffix(url)[0]:
            return url
        if kind == "output":
            return _output_url(url, page, output_of)
        return _url_from_root(url, page)


def _render_markdown(text: str) -> str:
    """Render CommonMark with tables. DocFX's extensions need a source file, which a script's text has not."""
    from markdown_it import MarkdownIt

    html: str = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text)
    return html


def _output_url(source_url: str, page_output: str, output_of: OutputLookup) -> str:
    """Turn a source file's URL from the project's root into that of its output, as seen from a page."""
    path, suffix = split_suffix(source_url)
    output = output_of(posixpath.normpath(unquote(path).removeprefix("~/")))
    return href_between(page_output, output) + suffix if output else source_url


def _url_from_root(url: str, page_source: str) -> str:
    """Turn a URL that is written in a page into one that starts with `~/`."""
    path, suffix = split_suffix(url)
    folder = "" if path.startswith("~/") else posixpath.dirname(page_source.removeprefix("~/"))
    from_root = posixpath.normpath(posixpath.join(folder, unquote(path).removeprefix("~/")))
    return f"~/{encode_path(from_root)}{suffix}"


def _printable(message: str) -> str:
    """Replace lone surrogates, which a JavaScript string may hold."""
    return message.encode(errors="replace").decode()
