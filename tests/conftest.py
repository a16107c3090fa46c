import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.sites import REPOSITORY, Site


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch, tmp_path):
    for name in list(os.environ):
        if re.search(r"BRANCH|_REF_NAME$|_HEAD_REF$|^NODE_EXTRA_CA_CERTS$|_PROXY$|^NPM_CONFIG_", name, re.I):
            monkeypatch.delenv(name)
    monkeypatch.setenv("NPM_CONFIG_GLOBALCONFIG", os.devnull)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "user-cache"))
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def site(tmp_path):
    return lambda text="", **settings: Site(tmp_path / "project", text, **settings)


@pytest.fixture
def markdown(site):
    """Build one article, and give the site."""

    def build(text, files="", extensions=()):
        return (
            site(files, markdownEngineProperties={"markdigExtensions": list(extensions)})
            .write("a.md", text)
            .build()
        )

    return build


@pytest.fixture
def sample(site):
    copy = site()
    skipped = shutil.ignore_patterns("_site", ".docbuild")
    shutil.copytree(REPOSITORY / "sample-site", copy.root, ignore=skipped, dirs_exist_ok=True)
    return copy


@pytest.fixture
def cli():
    def run(*arguments, cwd):
        done = subprocess.run(
            [sys.executable, "-m", "docbuild", *arguments], cwd=cwd, capture_output=True, encoding="utf-8"
        )
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def shared():
    folder = REPOSITORY.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the reference data in ../shared, beside the checkout")
    return folder
