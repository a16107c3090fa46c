"""A whole site from one string of `-- path --` sections."""

import json
import re
import tarfile
import textwrap
from pathlib import Path

import yaml

from docbuild import Options, build_site

REPOSITORY = Path(__file__).resolve().parents[2]
BUILD = {
    "content": [{"files": "**/*.{md,yml}", "exclude": ["t/**", "inc/**", "ow/**"]}],
    "resource": [{"files": "**/*.{png,svg}", "exclude": "t/**"}],
    "overwrite": "ow/**.md",
    "template": ["default", "t"],
    "output": "_site",
}


def schema(properties, **keywords):
    """The text of a schema file, on one line."""
    header = {
        "$schema": "https://dotnet.github.io/docfx/schemas/v1.0/schema.json#",
        "version": "1",
        "type": "object",
    }
    return json.dumps({**header, "properties": properties, **keywords})


def string(content_type=None, **keywords):
    return {"type": "string", **({"contentType": content_type} if content_type else {}), **keywords}


def list_of(properties, **keywords):
    return {"type": "array", "items": {"type": "object", "properties": properties, **keywords}}


def squeeze(html):
    return re.sub(r"\s*\n\s*", "", html)


class Site:
    def __init__(self, root, text="", *, top=None, **build):
        self.root = root
        self.result = None
        # Most tests have no use for a search index, which takes longer than the rest of their build.
        build["globalMetadata"] = {"_enableSearch": False} | build.get("globalMetadata", {})
        self.write("docfx.json", json.dumps({"build": BUILD | build, **(top or {})}, indent=1))
        _, *parts = re.split(r"(?m)^-- (.+) --\n", textwrap.dedent(text))
        for path, content in zip(parts[::2], parts[1::2], strict=True):
            self.write(path, content)

    def write(self, path, content):
        file = self.root / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        return self

    def edit(self, path, old, new):
        text = (self.root / path).read_text("utf-8")
        assert old in text
        return self.write(path, text.replace(old, new))

    def remove(self, path):
        (self.root / path).unlink()
        return self

    def rename(self, path, new_path):
        # In two steps, since Wine does nothing when only the letter case changes.
        (self.root / path).rename(self.root / "renaming").rename(self.root / new_path)
        return self

    def build(self, **options):
        self.result = build_site(self.root, Options(**options))
        assert "InternalError" not in self.codes, self.result.findings
        return self

    @property
    def findings(self):
        """Those that a user has to act on."""
        return [finding for finding in self.result.findings if finding.severity in ("warning", "error")]

    @property
    def codes(self):
        return [finding.code for finding in self.findings]

    @property
    def finding(self):
        assert len(self.findings) == 1, self.findings
        return self.findings[0]

    @property
    def where(self):
        """The one finding, as `code file:line:column`."""
        place = self.finding.location
        return f"{self.finding.code} {place.file}:{place.line}:{place.column}"

    def infos(self, code):
        return [finding for finding in self.result.findings if finding.code == code and finding.severity == "info"]

    def has(self, path):
        return (self.root / "_site" / path).exists()

    def read(self, path):
        return (self.root / "_site" / path).read_text("utf-8")

    def html(self, path):
        """A page's own content, on one line."""
        text = self.read(path)
        article = re.search(r"(?s)<article\b[^>]*>(.*)</article>", text)
        return squeeze(article[1] if article else text)

    def json(self, path):
        return json.loads(self.read(path))

    def uids(self, path="xrefmap.yml"):
        return {entry.pop("uid"): entry for entry in yaml.safe_load(self.read(path))["references"]}


def snapshot(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def assert_equals_a_clean_build(built, folder):
    clean = build_site(built.root, Options(cache=False, output=folder, jobs=1))
    assert built.result.findings == clean.findings
    assert snapshot(built.root / "_site") == snapshot(folder)


def unpack(path, folder):
    with tarfile.open(path) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
