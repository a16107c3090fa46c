"""Write the files that a translator starts from."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.suggest import did_you_mean
from docbuild.formats.yaml_writer import safe_dumper
from docbuild.project.languages import Language
from docbuild.scaffold.translatable import TranslatableSite, open_translatable_site
from docbuild.system.paths import relative_path


def start_translations(config: Path, code: str, paths: Sequence[Path]) -> Iterator[tuple[str, str | None]]:
    """Start the translation of these files, and of all that can be translated in these folders.

    Yields the path of each file, with the reason if it was not written. Raises FindingError.
    """
    with open_translatable_site(config) as site:
        language = _find_language(code, site.project.languages[1:])
        translatable = site.files() if any(path.is_dir() for path in paths) else []
        for given in paths:
            path = relative_path(given.resolve(), site.project.root)
            if not given.is_dir():
                yield _start(site, language, path)
                continue
            below = [file for file in translatable if path == "." or file.startswith(f"{path}/")]
            if not below:
                yield path, "it holds nothing to translate"
            for file in below:
                yield _start(site, language, file)


def _find_language(code: str, translations: list[Language]) -> Language:
    for language in translations:
        if language.code.lower() == code.lower():
            return language
    known = [language.code for language in translations]
    advice = did_you_mean(code, known) or f"the config has {', '.join(known)} under `docbuild.languages`"
    raise codes.INVALID_CONFIG.exception(None, f"the site has no translation `{code}`", advice)


def _start(site: TranslatableSite, language: Language, path: str) -> tuple[str, str | None]:
    root = site.project.root
    target = language.to_translation(path)
    if target is None or any(other.holds(path) for other in site.project.languages):
        return path, "it is not a file of the original"
    if os.path.lexists(root / target):
        return target, "it exists"
    typed = site.typed_document(path)
    if typed and typed[1] is None:
        return path, f"the schema of `{typed[0]}` tags none of its values as `localizable`"
    try:
        content = f"### YamlMime:{typed[0]}\n{_yaml(typed[1])}".encode() if typed else (root / path).read_bytes()
        (root / target).parent.mkdir(parents=True, exist_ok=True)
        (root / target).write_bytes(content)
    except OSError as error:
        raise codes.CANNOT_WRITE.exception(Location(target), f"cannot write this file: {error.strerror}") from None
    return target, None


def _yaml(value: Any) -> str:
    """Write YAML for people to edit, with text of several lines as a block."""

    def represent_text(writer: Any, text: str) -> Any:
        return writer.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)

    dumper: Any = type("Dumper", (safe_dumper(),), {"ignore_aliases": lambda self, data: True})
    dumper.add_representer(str, represent_text)
    text: str = yaml.dump(value, Dumper=dumper, allow_unicode=True, sort_keys=False, width=2**30)
    return text
