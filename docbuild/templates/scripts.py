"""Run the JavaScript that goes with a template, in QuickJS."""

import json
import posixpath
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, FindingError, FindingSink, Location, Severity
from docbuild.formats.json_reader import parse_json
from docbuild.links.urls import encode_path, href_between, is_absolute, split_suffix
from docbuild.templates.search_path import TemplateSearchPath

TIME_LIMIT_SECONDS = 10
MEMORY_LIMIT_BYTES = 512 << 20

_MAX_ROUNDS = 50
_SEVERITIES = {"log": Severity.VERBOSE, "info": Severity.VERBOSE, "warn": Severity.WARNING, "error": Severity.ERROR}


class NotRun(Exception):
    """The script cannot be loaded, which has been reported. The page goes on without it."""


class Scripts:
    def __init__(self, folders: TemplateSearchPath, tracker: DependencyTracker) -> None:
        self._folders = folders
        self._is_installed = tracker.input("extra", lambda module: find_spec(module) is not None)
        # A script that ran out of time once would cost that time again on every page.
        self._halted: dict[str, Finding] = {}

    def call(
        self,
        name: str,
        functions: Sequence[str],
        model: Any,
        page: str,
        report: FindingSink,
        output_of: Callable[[str], str | None] = lambda source: None,
    ) -> Any:
        """Pass the model through those of `functions` that the script exports. Raises NotRun or a FindingError."""
        script = self._folders.file(name)
        if script is None:
            raise NotRun
        if not self._is_installed("quickjs"):
            advice = 'install the extra `docbuild[js]`, for example with `pip install ".[js]"`'
            report(
                codes.SCRIPT_NOT_RUN.at(Location(script.source), "this script needs a JavaScript engine", advice)
            )
            raise NotRun
        answers: dict[str, str | None] = {json.dumps(["file", name], separators=(",", ":")): script.text}
        for _ in range(_MAX_ROUNDS):
            reply = self._run(
                {"answers": answers, "entry": name, "calls": functions, "model": model}, script.source
            )
            if not reply["asked"]:
                break
            answers |= {question: self._answer(json.loads(question), output_of) for question in reply["asked"]}
        else:
            raise codes.SCRIPT_ERROR.exception(Location(script.source), "the script asks for new files without end")
        for level, message in reply["log"]:
            report(Finding(_SEVERITIES[level], codes.SCRIPT_MESSAGE.name, _printable(message), Location(page)))
        if fault := reply["fault"]:
            file = self._folders.file(fault["name"]) or script
            place, message = Location(file.source, fault["line"]), _printable(fault["message"])
            if reply["loaded"]:
                raise codes.SCRIPT_ERROR.exception(place, f"{message}, on the page `{page}`")
            report(codes.SCRIPT_NOT_RUN.at(place, f"the script cannot be loaded: {message}"))
            raise NotRun
        return parse_json(reply["result"], script.source, codes.SCRIPT_ERROR).value

    def _run(self, request: dict[str, Any], source: str) -> Any:
        import quickjs

        if source not in self._halted:
            # A new context each time, so that no page sees what a script did on another.
            context = quickjs.Context()
            context.set_time_limit(TIME_LIMIT_SECONDS)
            context.set_memory_limit(MEMORY_LIMIT_BYTES)
            try:
                host = context.eval(Path(__file__).with_name("script_host.js").read_text("utf-8"))
                return json.loads(host(json.dumps(request)))
            except quickjs.JSException:
                limits = f"{TIME_LIMIT_SECONDS} seconds or {MEMORY_LIMIT_BYTES >> 20} MB"
                self._halted[source] = codes.SCRIPT_ERROR.at(Location(source), f"the script ran past {limits}")
        raise FindingError(self._halted[source])

    def _answer(self, question: list[str], output_of: Callable[[str], str | None]) -> str | None:
        kind, first, *rest = question
        if kind == "file":
            file = self._folders.file(first)
            return file.text if file else None
        path, suffix = split_suffix(first)
        if is_absolute(first) or not path:
            return first
        if kind == "address":
            output = output_of(posixpath.normpath(unquote(path).removeprefix("~/")))
            return href_between(rest[0], output) + suffix if output else first
        folder = "" if path.startswith("~/") else posixpath.dirname(rest[0].removeprefix("~/"))
        return (
            f"~/{encode_path(posixpath.normpath(posixpath.join(folder, unquote(path).removeprefix('~/'))))}{suffix}"
        )


def _printable(message: str) -> str:
    return message.encode(errors="replace").decode()
