"""Equal files in several groups are loaded and drawn once, which must change nothing."""

from collections import Counter

from docbuild import Options, build_site
from docbuild.engine import twins
from docbuild.engine.context import BuildContext
from docbuild.render import reuse
from tests.helpers.sites import assert_equals_a_clean_build, snapshot

GROUPS = {
    "content": [{"files": "*.{yml,md}", "exclude": "tip.md", "src": name, "group": name} for name in "abc"],
    "groups": {name: {"dest": dest} for name, dest in zip("abc", ("a", "b", "deep/c"), strict=True)},
}
KILN = """### YamlMime:TSType
uid: kiln
name: Kiln
remarks: See <xref:glaze> and [this](#gone).
methods:
- {uid: kiln.fire, name: fire, summary: "Melts <xref:glaze>.", remarks: "#### Used by\\n\\n`Oven`"}
- {uid: kiln.cool, name: cool, syntax: {content: "cool(): glaze", return: {type: <xref uid="glaze" />}},
   remarks: "#### Used by\\n\\n`Oven`"}
"""
PACKAGE = "### YamlMime:TSPackage\nuid: ware\nname: ware\nclasses: [glaze]\n"
GLAZE = "### YamlMime:TSType\nuid: glaze\nname: Glaze {0}\nsummary: Of {0}.\n"
SHELF = """### YamlMime:TSType
uid: shelf
name: Shelf
methods:
- {uid: shelf.copy, syntax: {content: "copy(): shelf", return: {type: <xref uid="shelf" />}}}
"""
WITH_FILES = "### YamlMime:TSType\nuid: {0}\nname: {0}\nsummary: '{1}'\n"


def versions(site):
    built = site(**GROUPS, fileMetadata={"_lang": {"c/ware.yml": "de"}})
    for name in "abc":
        built.write(f"{name}/kiln.yml", KILN).write(f"{name}/ware.yml", PACKAGE).write(f"{name}/tip.md", name)
        built.write(f"{name}/shelf.yml", SHELF)
        built.write(f"{name}/linking.yml", WITH_FILES.format("linking", "[a](kiln.yml)"))
        built.write(f"{name}/including.yml", WITH_FILES.format("including", "[!include[](tip.md)]"))
    return built.write("a/glaze.yml", GLAZE.format("a")).write("b/glaze.yml", GLAZE.format("b"))


def test_sharing_changes_neither_pages_nor_findings(site, tmp_path, monkeypatch):
    shared = []
    as_twin = twins._as_twin
    monkeypatch.setattr(
        twins, "_as_twin", lambda source, first: shared.append(source.path) or as_twin(source, first)
    )
    asked = []
    get = reuse.DrawnParts.get
    monkeypatch.setattr(
        reuse.DrawnParts, "get", lambda self, key, *rest: asked.append(key) or get(self, key, *rest)
    )
    built = versions(site).build()
    # The pages of the shelf and the members that name no glaze are the same in every version.
    assert max(Counter(asked).values()) == 3
    assert shared == ["b/kiln.yml", "b/shelf.yml", "b/ware.yml", "c/kiln.yml", "c/shelf.yml"]
    assert {(finding.code, finding.location.file) for finding in built.findings} == {
        ("UidNotFound", "c/kiln.yml"),
        *(("InvalidBookmark", f"{name}/kiln.yml") for name in "abc"),
    }

    monkeypatch.setattr(BuildContext, "shares_between_versions", False)
    monkeypatch.setattr(reuse.DrawnParts, "get", lambda self, key, draw, resolver: draw())
    alone = build_site(built.root, Options(cache=False, output=tmp_path / "alone"))
    assert alone.findings == built.result.findings
    assert snapshot(tmp_path / "alone") == snapshot(built.root / "_site")


def test_twin_follows_its_own_files(site, tmp_path):
    built = versions(site).build()
    built.edit("a/kiln.yml", "Melts", "Bakes").write("c/kiln.yml.md", "# `kiln`\n## `summary`\nHot.\n").build()
    assert "Bakes" not in built.html("b/kiln.html") and "Hot." in built.html("deep/c/kiln.html")
    assert_equals_a_clean_build(built, tmp_path / "clean")
