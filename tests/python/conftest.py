import textwrap

import pytest


@pytest.fixture
def package(site):
    """Make a site of the package `tern`, from the sections `-- path --` of its files below `src`."""

    def make(text, entry=None, **build):
        python = [{"package": "tern", "src": "src", **(entry or {})}]
        sections = textwrap.dedent(text).replace("-- tern", "-- src/tern").replace("-- _tern", "-- src/_tern")
        files = f"-- index.md --\n# Home\n{sections}"
        return site(files, top={"docbuild": {"python": python}}, template=["default", "t"], **build)

    return make
