"""Markdown fragments: the prose of `X.yml`, kept in `X.yml.md` under headings that are a uid or a path."""


def is_fragments_file(path: str) -> bool:
    return path.lower().endswith((".yml.md", ".yaml.md"))
