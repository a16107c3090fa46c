"""Read the config's `docbuild.languages`."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from docbuild.project.config.node import ConfigNode
from docbuild.project.languages import Language
from docbuild.system.paths import relative_path

_LANGUAGE_TAG = r"[A-Za-z]{2,3}(?:-[A-Za-z0-9]{1,8})*"


def read_languages(
    config: ConfigNode, root: Path, metadata_in: Callable[[Language], dict[str, Any]]
) -> list[Language]:
    """Read the site's languages, the original first.

    `metadata_in` reads a language's own copies of the files under `globalMetadataFiles`.
    """
    languages: list[Language] = []
    for code, node in config["docbuild"]["languages"].members():
        _check_code(code, node, config, languages)
        is_mapping = isinstance(node.value, dict)
        folder_node = node["path"] if is_mapping else node
        folder = _folder(folder_node, root)
        if languages:
            _check_translation_folder(folder, folder_node, languages)
        language = Language(code, folder, original_folder=languages[0].folder if languages else folder)
        language.metadata.update({"_lang": code} | metadata_in(language))
        if is_mapping:
            language.name = node["name"].text()
            language.metadata.update(node["globalMetadata"].mapping())
        languages.append(language)
    return languages


def _check_code(code: str, node: ConfigNode, config: ConfigNode, earlier: list[Language]) -> None:
    if not re.fullmatch(_LANGUAGE_TAG, code):
        raise node.exception(f"`{code}` is not a language code", "write it like `de` or `pt-BR`")
    if any(language.code.lower() == code.lower() for language in earlier):
        raise node.exception(f"the language `{code}` is listed twice")
    # A translation's groups are named after it.
    for kind in ("content", "resource", "overwrite"):
        for mapping in config["build"][kind].items():
            if earlier and isinstance(mapping.value, dict) and mapping["group"].text().partition(".")[0] == code:
                raise mapping["group"].exception(
                    f"a group cannot be named after the language `{code}`", "rename it"
                )


def _folder(node: ConfigNode, root: Path) -> str:
    if not node.text():
        raise node.exception(
            "this language names no folder", 'write it like `"i18n/de"`, or `"."` for the original'
        )
    folder = relative_path(root / node.text().replace("\\", "/"), root)
    return "" if folder == "." else folder


def _check_translation_folder(folder: str, node: ConfigNode, earlier: list[Language]) -> None:
    original, *translations = earlier
    holds_the_project = set(folder.split("/")) <= {"", ".."}
    if holds_the_project or f"{original.folder}/".startswith(f"{folder}/"):
        message = "a translation's folder cannot hold the original"
        raise node.exception(message, "list the original language first, and give each translation its own folder")
    for other in translations:
        if f"{folder}/".startswith(f"{other.folder}/") or other.folder.startswith(f"{folder}/"):
            raise node.exception(f"this folder overlaps that of `{other.code}`")
