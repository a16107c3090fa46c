import json

import pytest

from tests.helpers.compat_data import KIT


@pytest.fixture
def with_data(site):
    """`with_data(text, *sources, **settings)` gives a site whose compatibility data is `sources`, or else KIT."""

    def make(text, *sources, **settings):
        files = {f"inc/{number}.json": data for number, data in enumerate(sources or [KIT])}
        built = site(text, top={"docbuild": {"compat": {"data": list(files), **settings}}})
        for name, data in files.items():
            built.write(name, data if isinstance(data, str) else json.dumps(data, indent=1))
        return built

    return make
