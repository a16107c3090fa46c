import json

import pytest

VERSIONS = {
    "content": [
        {"files": "**/*.{md,yml}", "src": "v9", "group": "old"},
        {"files": "**/*.{md,yml}", "src": "v10", "group": "new"},
        {"files": "**/*.{md,yml}", "src": "all", "group": "all"},
        {"files": "**/*.{md,yml}", "src": "plain"},
    ],
    "resource": [
        {"files": "*.png", "src": "v9", "group": "old"},
        {"files": "*.png", "src": "v10", "group": "new"},
        {"files": "*.png", "src": "plain"},
    ],
    "groups": {
        "old": {"dest": "old-dest", "moniker_range": "kiln-1.9"},
        "new": {"dest": "new-dest", "moniker_range": ">kiln-1.9 <=kiln-1.10"},
        "all": {"dest": "all-dest", "moniker_range": ">= Kiln-1.9"},
    },
}


@pytest.fixture
def docset(site):
    """A site by Learn's rules. `redirections` are the entries of its redirection file, or a map of them."""

    def make(text="", redirections=None, prefix="/ware/", own=None, **build):
        learn = {"prefix": prefix} if prefix else True
        made = site(text, top={"docbuild": {"learn": learn, **(own or {})}}, **build)
        if redirections is not None:
            made.write(".openpublishing.redirection.json", json.dumps({"redirections": redirections}, indent=1))
        return made

    return make


@pytest.fixture
def versioned(docset):
    """A docset with the folders `v9` and `v10` for one version each, `all` for both, and `plain` for none."""
    return lambda text="", **settings: docset(text, **VERSIONS | settings)
