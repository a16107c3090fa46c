"""A typed page that a site's own template draws has "On this page"."""

import re

import pytest

from tests.helpers.sites import schema, string

BODY = '<h2 id="usage">Usage</h2>{{notes}}<h2 class="x">Usage</h2>'
JINJA = '{% extends "layout/base.jinja" %}{% block content %}' + BODY + "{% endblock %}"


def outline(site, name, template):
    built = site("-- a.yml --\n### YamlMime:Tool\nnotes: '### Note'\n").write(f"t/{name}", template)
    built.write("t/schemas/Tool.schema.json", schema({"notes": string("markdown")})).build()
    assert built.codes == []
    return re.findall(r'class="db-level-\d"><a href="#([\w-]+)"', built.read("a.html"))


@pytest.mark.parametrize(
    ("name", "template"),
    [
        ("Tool.html.primary.jinja", JINJA),
        ("Tool.html.primary.tmpl", "{{!master(layout/_master.tmpl)}}" + BODY.replace("{{notes}}", "{{{notes}}}")),
    ],
)
def test_headings_of_the_template_and_of_its_markdown_are_listed_in_order(site, name, template):
    assert outline(site, name, template) == ["usage", "note", "usage-1"]


def test_template_can_leave_its_own_headings_out(site):
    assert outline(site, "Tool.html.primary.jinja", JINJA + "{% set writes_headings = false %}") == []
