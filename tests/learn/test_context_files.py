"""Learn's context files, which name the navigation that another docset's page is shown in."""

import pytest


@pytest.mark.parametrize("header", ["### YamlMime:ContextObject", "### YamlMime: ContextObject"])
def test_a_context_file_has_no_page_and_no_finding(docset, header):
    context = (
        f"{header}\nbrand: kiln\nbreadcrumb_path: /other/bread/toc.json\ntoc_rel: ../toc.yml\nsearchScope: [Kiln]\n"
    )
    built = docset("-- index.md --\n# Home\n-- toc.yml --\n- {name: Home, href: index.md}\n")
    built = built.write("context/kiln.yml", context).build()
    assert built.codes == []
    assert built.has("index.html")
    assert not built.has("context/kiln.html")
