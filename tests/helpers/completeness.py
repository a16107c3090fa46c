"""Check that the page of a built-in type shows all the prose and members of its file."""

import html
import re

from docbuild.formats.text import decode
from docbuild.formats.yaml_mime import read_type
from docbuild.formats.yaml_reader import parse_yaml
from tests.helpers.sites import REPOSITORY

SHOWN = {
    "summary", "remarks", "description", "desc", "example", "name", "id", "title", "text", "question", "answer",
    "abstract", "prerequisites", "markdown", "content", "signature", "correctExplanation", "incorrectExplanation",
    "customDeprecatedMessage", "deprecatedTag",
}  # fmt: skip
NOT_CONTENT = {"metadata", "references", "source", "attributes.arguments", "attributes.namedArguments", "tasks"}
# What is markup in the source, and so no word of the page.
MARKUP = re.compile(
    r"""<!--.*?-->|<[a-zA-Z/](?:[^>"]|"[^"]*")*>|&\w+;|\bxref:\S+"""
    r"|\[!include[^)]*\)|!\[[^\]]*|\]\([^\n]*\)|`{3,}[\w#+-]*|\[![^\]]*\]|^\s*:::.*?$",
    re.S | re.I | re.M,
)


def texts(value, key="", parent=""):
    if isinstance(value, dict):
        for name, member in value.items():
            # An item's `id` is a part of its uid, and that of a block is its anchor.
            is_address = name == "id" and key in ("items", "body")
            if not is_address and NOT_CONTENT.isdisjoint((name, f"{key}.{name}")):
                yield from texts(member, name, key)
    elif isinstance(value, list):
        for member in value:
            yield from texts(member, key, parent)
    elif isinstance(value, str) and key in SHOWN and (key, value) != ("name", "Ignored"):
        yield key, value


def check_typed_page(source, page):
    text = decode(source.read_bytes())[0]
    header = read_type(text, "")
    if not header or not (REPOSITORY / f"themes/default/{header[0]}.html.primary.jinja").exists():
        return
    markup = page.read_text("utf-8")
    assert "<xref" not in markup, page
    article = markup.partition("<article>")[2].rpartition("</article>")[0]
    assert "&lt;xref" not in re.sub(r"(?s)<code.*?</code>", "", article), page
    shown = html.unescape(re.sub(r"<[^>]*>", "", article))
    letters = "".join(re.findall(r"[^\W_]+", shown))
    words = set(re.findall(r"[^\W_]+", shown))
    for key, value in texts(parse_yaml(text, "").value):
        wanted = re.findall(r"[^\W\d_]{3,}", MARKUP.sub(" ", value))
        missing = [word for word in wanted if word not in words and word not in letters]
        assert not missing, (source, key, missing)
