"""Turn Learn's rules on in the configs of a Microsoft Learn repository."""

import json
import re
from pathlib import Path

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import discard_finding
from docbuild.formats.json_reader import parse_json_or_yaml, strict_json
from docbuild.project.config.learn import docset_folders, read_publish_config
from docbuild.project.config.learn_settings import find_publish_config
from docbuild.project.config.load import find_config
from docbuild.project.config.node import ConfigNode
from docbuild.system.atomic_write import atomic_write


def learn_configs(folder: Path) -> list[Path]:
    """Find the config in `folder`, or else those of the docsets below it, if it is in a Learn repository."""
    folder = folder.resolve()
    publish_file = find_publish_config(folder)
    if publish_file is None:
        return []
    folders = [folder]
    if find_config(folder)[1] is None:
        publish = read_publish_config(publish_file, folder, discard_finding)
        docsets = (docset for docset, _ in docset_folders(publish, publish_file.parent))
        folders = [docset for docset in docsets if docset.is_relative_to(folder)]
    configs = (find_config(docset) for docset in folders if docset.is_dir())
    return [root / name for root, name in configs if name]


def turn_on_learn(config: Path) -> bool:
    """Add `docbuild.learn` to a config, and keep all else as it is written. Returns False if it is set already."""
    # Odd bytes and line ends must come out as they went in.
    text = config.read_bytes().decode(errors="surrogateescape")
    mark = "\ufeff" if text.startswith("\ufeff") else ""
    text = text.removeprefix(mark)
    own = ConfigNode.of(parse_json_or_yaml(text, config.name, codes.INVALID_CONFIG))["docbuild"]
    if own["learn"].value is not None:
        return False
    line_end = "\r\n" if "\r\n" in text else "\n"
    if config.suffix == ".json" and own.path[0] not in own.data.value:
        text = _with_first_member(text, r"\{", '"docbuild": { "learn": true },')
    elif config.suffix == ".json" and isinstance(own.value, dict):
        member = '"learn": true,' if own.value else '"learn": true'
        text = _with_first_member(text, re.escape(json.dumps(own.path[0])) + r"\s*:\s*\{", member)
    elif own.path[0] not in own.data.value:
        text = line_end.join([text.rstrip(), "docbuild:", "  learn: true", ""])
    else:
        raise own.exception("`learn` cannot be added to this value", "add `learn: true` under `docbuild` yourself")
    atomic_write(config, (mark + text).encode(errors="surrogateescape"))
    return True


def _with_first_member(text: str, opening: str, member: str) -> str:
    """Insert a member into the object that the pattern opens, indented as the one after it."""
    # This form has its comments blanked out, and every position as it was.
    found = re.search(rf"{opening}(?P<space>[ \t]*\r?\n?[ \t]*)", strict_json(text))
    assert found is not None
    start = found.start("space")
    return text[:start] + found["space"] + member + text[start:]
