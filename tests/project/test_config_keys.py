"""The declared config keys, and what follows from them."""

import json

import jsonschema_rs
import pytest

from docbuild import Options
from docbuild.diagnostics.finding import discard_finding
from docbuild.formats.json_reader import parse_json
from docbuild.project.config.describe import json_schema
from docbuild.project.config.keys import config_keys
from docbuild.project.config.load import load_project
from docbuild.project.config.node import ConfigNode
from tests.helpers.sites import REPOSITORY


@pytest.mark.parametrize(
    ("config", "meant"),
    [
        ({"rulez": {"a": "info"}}, "rules"),
        ({"build": {"templates": ["t"]}}, "template"),
        ({"build": {"resource": [{"files": "*.png", "exclde": "x"}]}}, "exclude"),
        ({"build": {"groups": {"v1": {"dset": "v1"}}}}, "dest"),
        ({"build": {"markdownEngineProperties": {"alert": {"a": "b"}}}}, "alerts"),
        ({"docbuild": {"cleanUrl": True}}, "cleanUrls"),
        ({"docbuild": {"externalLinks": {"timeot": 5}}}, "timeout"),
        ({"docbuild": {"compat": {"dept": 1}}}, "depth"),
        ({"rules": {"InvalidFileLnk": "error"}}, "InvalidFileLink"),
    ],
)
def test_misspelt_key_is_the_same_warning_everywhere(site, config, meant):
    top = {key: value for key, value in config.items() if key != "build"}
    built = site("-- a.md --\n", top=top, **config.get("build", {})).build()
    assert built.where.startswith("UnknownSetting docfx.json:")
    assert built.finding.help == f"did you mean `{meant}`?"
    assert built.has("a.html")


def test_misspelt_key_that_asks_for_nothing_is_a_suggestion(site):
    built = site("-- index.md --\n-- t/x --\n", resources=[]).build()
    assert [(finding.severity, finding.code) for finding in built.result.findings] == [
        ("suggestion", "UnknownSetting")
    ]


def test_what_only_docfx_knows_is_no_warning(site):
    built = site("-- a.md --\n", top={"rules": {"InvalidAssemblyReference": "info"}}, keepFileLink=True).build()
    assert built.codes == []
    assert [finding.message for finding in built.infos("IgnoredSetting")] == [
        "`keepFileLink` has no effect in docbuild"
    ]


def test_every_key_that_is_read_is_declared(site, monkeypatch):
    def names(settings):
        for setting in settings:
            yield setting.name
            yield from names(setting.members)

    read = set()
    get_member = ConfigNode.__getitem__

    def note_key(node, name):
        if "globalMetadata" not in node.path:
            read.add(name)
        return get_member(node, name)

    project = site(sitemap={"baseUrl": "https://example.org"})
    monkeypatch.setattr(ConfigNode, "__getitem__", note_key)
    load_project(project.root, Options(), discard_finding)
    assert "cacheHours" in read
    assert read <= set(names(config_keys()))


def test_editors_schema_takes_the_sample_config_and_refuses_a_wrong_key():
    validator = jsonschema_rs.validator_for(json.loads(json.dumps(json_schema(config_keys()))))
    config = parse_json((REPOSITORY / "sample-site/docfx.json").read_text("utf-8"), "", None).value
    assert validator.is_valid(config)
    assert not validator.is_valid(config | {"docbuild": {"compat": {"dept": 1}}})
    assert not validator.is_valid({"build": {"content": [{"files": 3}]}})
