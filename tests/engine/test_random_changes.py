"""Whatever is done to a site that uses every feature, a rebuild gives what a clean build gives."""

import json
import random
import re

import pytest

from tests.helpers.sites import assert_equals_a_clean_build, snapshot

PLUGIN = """\
from mdit_py_plugins.admon import admon_plugin
from docbuild.plugins import Document

def register(registry):
    registry.add_markdown_plugin(admon_plugin)
    registry.add_filter("upper", lambda text: "loud " + str(text).upper())
    registry.add_loader(".txt", lambda file, report: file.as_article("# Note\\n\\n" + file.text))
    registry.add_source(glossary)
    registry.add_generator(titles)

def glossary(context, report):
    for row in (context.inputs.read_text("terms.csv") or "").splitlines()[1:]:
        term, _, meaning = row.partition(",")
        yield Document(f"terms/{term}.md", f"# Term {term}\\n\\n{meaning}\\n")

def titles(site, report):
    yield "titles.txt", "".join(f"{page.url} {site.metadata(page).get('title')}\\n" for page in site.pages())
"""
MORE = {
    "moved.md": "---\nredirect_url: guide/install.html\n---\n",
    "more/toc.md": "# [Links](links.md)\n## @Kit.Box\n# [Guide](../guide/toc.yml)\n# [API](../api/)\n",
    "more/links.md": (
        "---\nuid: links\ndescription: Every kind of link.\n---\n# Links\n\n## Part\n\n"
        "[a](../guide/install.md#nowhere) [b](#part) [c](gone.md) <xref:Kit.Box> @outside.thing @links\n\n"
        "![d](../images/tern.svg) $x^2$\n\n[!include[](../includes/backup-warning.md)]\n"
    ),
    "api/toc.yml": "- uid: Kit.Box\n- href: Kit.Lid.yml\n",
    **{
        f"api/Kit.{name}.yml": (
            f"### YamlMime:ManagedReference\nitems:\n- uid: Kit.{name}\n  name: {name}\n  type: Class\n"
            f'  summary: Goes with <xref href="Kit.{other}"></xref>.\n  children: [Kit.{name}.Open]\n'
            f"- uid: Kit.{name}.Open\n  name: Open()\n  type: Method\n  parent: Kit.{name}\n"
        )
        for name, other in (("Box", "Lid"), ("Lid", "Box"))
    },
    "overwrites/box.md": "---\nuid: Kit.Box\nremarks: *content\n---\nIt holds @links.\n",
    "outside.json": json.dumps(
        {"references": [{"uid": "outside.thing", "name": "Thing", "href": "https://example.org/t"}]}, indent=1
    ),
    "hooks.py": PLUGIN,
    "more/note.txt": "A note with @links.\n",
    "more/boxed.md": "# Boxed\n\n!!! tip\n    See [the links](links.md).\n",
    "terms.csv": "term,meaning\nhub,The server\nplan,What is kept in step\n",
    "metadata.json": '{\n"_appFooter": "Footer",\n"_lang": "en"\n}',
    "template/token.json": '{\n"note": "Take note",\n"warning": "Beware"\n}',
    "template/conceptual.extension.js": "exports.preTransform = model => ({...model, _appName: 'Scripted'});\n",
}
SETTINGS = [
    ('"llmsTxt": true', '"llmsTxt": false'),
    ('"host": "netlify"', '"host": "cloudflare-pages"'),
    ("https://example.org/docs", "https://example.org/"),
    ('"landing"', '"chromeless"'),
    ('"plugins": ["./hooks.py"]', '"plugins": []'),
    ('"desktop": "3.0"', '"desktop": "1.0"'),
    ('"images/**"', '"images/t*"'),
    ('"dest": "reference"', '"dest": "schemas"'),
]
ACTIONS = ["restore", "remove", "cut", "reword", "reword", "move down", "copy", "rename", "setting", "spoil output"]


def change(site, originals, chance):
    action = chance.choice(ACTIONS)
    # Among so many files, the plugin would seldom be the one.
    path = "hooks.py" if chance.random() < 0.15 else chance.choice(sorted(originals))
    text = originals[path].decode()
    lines = text.splitlines(keepends=True)
    if action == "setting":
        one, other = chance.choice(SETTINGS)
        site.edit(
            "docfx.json", *((one, other) if one in (site.root / "docfx.json").read_text("utf-8") else (other, one))
        )
    elif action == "spoil output":
        chance.choice(sorted((site.root / "_site").rglob("[!.]*.*"))).write_text("spoilt")
    elif action == "reword":
        word = chance.choice(list(re.finditer(r"[A-Za-z]{3,}", text[:600])))
        site.write(path, f"{text[: word.end()]}x{text[word.end() :]}")
    elif action != "remove":
        if action == "cut":
            del lines[chance.randrange(len(lines))]
        lines.insert(min(1, len(lines)), "\n" * (action == "move down"))
        target = {"copy": f"copy/{path}", "rename": re.sub(r"([^/]+)$", r"new-\1", path)}.get(action, path)
        site.write(target, "".join(lines))
    if action in ("remove", "rename") and path != "metadata.json":
        (site.root / path).unlink(missing_ok=True)


@pytest.mark.parametrize("seed", range(4))
def test_random_changes_give_what_a_clean_build_gives(sample, tmp_path, seed):
    chance = random.Random(seed)
    for path, text in MORE.items():
        sample.write(path, text)
    more = '"xref": "outside.json", "globalMetadataFiles": "metadata.json", "sitemap": {"baseUrl": "https://example.org/docs"},'
    sample.edit("docfx.json", '"output":', f'{more} "output":')
    sample.edit(
        "docfx.json", '"compat": {', '"llmsTxt": true, "host": "netlify", "plugins": ["./hooks.py"], "compat": {'
    )
    sample.edit("docfx.json", '"content": [', '"content": ["more/*.txt",')
    originals = {path: data for path, data in snapshot(sample.root).items() if path != "docfx.json"}
    assert sample.build().codes == ["InvalidBookmark", "InvalidFileLink"]
    for step in range(10):
        for _ in range(chance.choice([1, 1, 3])):
            change(sample, originals, chance)
        if sample.build().result.output:
            assert_equals_a_clean_build(sample, tmp_path / str(step))
        else:
            sample.write("metadata.json", originals["metadata.json"])
