"""What compatibility tables cost. Give it the `data.json` of @mdn/browser-compat-data."""

import json
import sys
import tempfile
from pathlib import Path

from timing import build_seconds, rebuild_seconds

from docbuild.compat.stack import SourceStack
from docbuild.project.config.compat import DataSource

DATA = str(Path(sys.argv[1]).resolve())


def make_site(folder, pages):
    folder.mkdir()
    config = {"build": {"content": "**/*.md"}, "docbuild": {"compat": {"data": DATA}}}
    (folder / "docfx.json").write_text(json.dumps(config))
    for name, text in pages.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return folder


def page(feature):
    return f"---\nbrowser-compat: {json.dumps(feature)}\n---\n# Feature\n\n{{{{Compat}}}}\n"


with tempfile.TemporaryDirectory() as name:
    for label, text in (("no table", "# Feature\n"), ("one table", page("api.AbortController"))):
        site = make_site(Path(name, label), {"a.md": text})
        build_seconds(site)
        print(f"one edited page with {label}: {rebuild_seconds(site / 'a.md', runs=15):.3f} s")
    features = list(SourceStack(Path(), [DataSource(DATA)]).ids())
    # Numbered, because some ids differ only in letter case.
    site = make_site(
        Path(name, "all"), {f"{n // 500}/{n:05}.md": page(feature) for n, feature in enumerate(features)}
    )
    print(f"a page for each of {len(features):,} features: {build_seconds(site):.1f} s")
