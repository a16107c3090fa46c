"""Write a source of any generation in the published form."""

from pathlib import Path

import msgspec

from docbuild.compat.convert import convert
from docbuild.compat.files import OLD_GENERATIONS, generation_of, parse_files, read_files
from docbuild.compat.package import version_of
from docbuild.diagnostics.finding import FindingSink


def export(path: Path, generation: str, date: str, report: FindingSink) -> bytes:
    """Raises FindingError if there is nothing to read. The timestamp is `date`, never the clock's."""
    files = parse_files(read_files(Path(), path.as_posix(), None), report)
    generation = generation or generation_of(files)
    tree = convert(files, generation, {}, report)
    if generation in OLD_GENERATIONS:
        _spell_out_unknowns(tree)
    meta = {"version": version_of(path), "timestamp": date and f"{date}T00:00:00.000Z"}
    tree["__meta"] = tree.get("__meta", {}) | {key: value for key, value in meta.items() if value}
    return msgspec.json.encode(tree, order="sorted")


def _spell_out_unknowns(tree: dict[str, object]) -> None:
    """In old data a browser that is left out is unknown, but in the published form it would lack the feature."""
    for category, top in tree.items():
        records, pending = [], [top] if category != "browsers" else []
        while pending:
            node = pending.pop()
            assert isinstance(node, dict)
            records += [node["__compat"]] if "__compat" in node else []
            pending += [child for name, child in node.items() if name != "__compat"]
        for name in {name for record in records for name in record["support"]}:
            for record in records:
                record["support"].setdefault(name, {"version_added": None})
