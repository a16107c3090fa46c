"""Find the Chrome, Edge or Chromium to print with."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.project.config.node import ConfigNode

BROWSER_VARIABLE = "DOCBUILD_BROWSER"

_COMMANDS = (
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
    "microsoft-edge",
    "microsoft-edge-stable",
    "chrome",
    "msedge",
)
_MACOS_APPLICATIONS = ("Google Chrome", "Microsoft Edge", "Chromium")
_WINDOWS_FOLDER_VARIABLES = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
_WINDOWS_PROGRAMS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)


def find_browser(setting: ConfigNode, root: Path) -> str:
    """Give the path of the browser's program. Raises FindingError.

    The environment variable comes first, since it is about this machine, and then the setting.
    """
    from_variable = os.environ.get(BROWSER_VARIABLE)
    named = from_variable or setting.text()
    if named:
        start = Path.cwd() if from_variable else root
        is_path = os.path.basename(named) != named
        program = shutil.which(str(start / os.path.expanduser(named)) if is_path else named)
        if program is None:
            source = BROWSER_VARIABLE if from_variable else "`docbuild.pdf.browser`"
            location = None if from_variable else setting.location
            advice = f"set {source} to the program of Chrome, Edge or Chromium"
            raise codes.NO_BROWSER.exception(location, f"there is no program `{named}` to print with", advice)
        return program
    for candidate in _usual_programs():
        if program := shutil.which(candidate):
            return program
    advice = f"install Chrome, Edge or Chromium, or name one with `docbuild.pdf.browser` or {BROWSER_VARIABLE}"
    raise codes.NO_BROWSER.exception(None, "a PDF needs a browser to print with, and none is installed", advice)


def _usual_programs() -> Iterator[str]:
    yield from _COMMANDS
    for name in _MACOS_APPLICATIONS:
        for folder in ("/Applications", os.path.expanduser("~/Applications")):
            yield f"{folder}/{name}.app/Contents/MacOS/{name}"
    for program in _WINDOWS_PROGRAMS:
        for variable in _WINDOWS_FOLDER_VARIABLES:
            if variable in os.environ:
                yield os.path.join(os.environ[variable], program)
