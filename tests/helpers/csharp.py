"""Run `docbuild metadata` on C# that a test writes."""

import yaml

from docbuild import Options
from docbuild.engine.metadata import write_metadata
from tests.helpers.sites import Site

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net8.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
  </PropertyGroup>
</Project>
"""


def csharp_site(root, text, *, top=None, build=None, **entry):
    """A site whose API comes from `src/Port.csproj`. `entry` has further keys for `metadata`."""
    metadata = {"src": "src/*.csproj", "dest": "api"} | entry
    site = Site(root, text, top={"metadata": [metadata]} | (top or {}), **(build or {}))
    if not (root / "src/Port.csproj").exists():
        site.write("src/Port.csproj", PROJECT)
    return site


class Api:
    """The files that `docbuild metadata` has written for a site."""

    def __init__(self, site):
        self.root = site.root
        self.findings = write_metadata(site.root, Options(cache=False), {}).findings
        assert "InternalError" not in [finding.code for finding in self.findings], self.findings
        self.files = {file.name: self._load(file) for file in (site.root / "api").glob("*.yml")}
        pages = [page for name, page in self.files.items() if name != "toc.yml" and "items" in page]
        self.items = {item["uid"]: item for page in pages for item in page["items"]}
        self.references = {entry["uid"]: entry for page in pages for entry in page["references"]}

    @staticmethod
    def _load(file):
        return yaml.load(file.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))

    def __getitem__(self, uid):
        return self.items[uid]

    def declaration(self, uid):
        return self.items[uid]["syntax"]["content"]

    @property
    def faults(self):
        """The findings that are more than information, as `code file:line`."""
        faults = [finding for finding in self.findings if finding.severity != "info"]
        return [f"{fault.code} {fault.location.file}:{fault.location.line}" for fault in faults]


def api_of(root, code, files="", **entry):
    """The API of one file, `src/A.cs`, which is in the namespace `Port` from its first line on."""
    return Api(csharp_site(root, files, **entry).write("src/A.cs", f"namespace Port; {code}"))
