"""A site with a page of every kind that the theme draws."""

import shutil

from tests.helpers.sites import REPOSITORY, Site

POLICY = {"Content-Security-Policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'"}
FILLER = "\n\n".join(["Ships come in on the morning tide, and leave on the evening one. " * 4] * 9)
FILES = (REPOSITORY / "tests/helpers/theme_site.txt").read_text("utf-8").replace("FILLER", FILLER)
BORROWED = {
    "reference/hub-api.yml": "api/rest.yml",
    "reference/settings.yml": "settings.yml",
    "template/schemas/Settings.schema.yml": "t/schemas/Settings.schema.yml",
    "template/schemas/Plan.schema.json": "Plan.schema.json",
    "compat/tern.json": "compat.json",
}


def build_theme_site(root):
    site = Site(
        root,
        FILES,
        content=[{"files": ["**/*.{md,yml}", "Plan.schema.json"], "exclude": "t/**"}],
        globalMetadata={"_appName": "Harbour", "_appFooter": "An invented port.", "_enableSearch": True},
        markdownEngineProperties={"markdigExtensions": ["tasklists"]},
        top={
            "docbuild": {
                "baseUrl": "/docs/",
                "mermaidUrl": "public/mermaid.mjs",
                "compat": {"data": "compat.json"},
            },
            # The borrowed files name pages of the sample site.
            "rules": {"UidNotFound": "info", "InvalidFileLink": "info"},
        },
    )
    for source, name in BORROWED.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(REPOSITORY / "sample-site" / source, root / name)
    assert site.build().findings == [], site.findings
    return root / "_site"
