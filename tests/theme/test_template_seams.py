"""What plugins add to the templates: folders and filters."""

from docbuild import Options
from docbuild.cache.dependencies import DependencyTracker
from docbuild.diagnostics.finding import discard_finding
from docbuild.project.config.load import load_project
from docbuild.templates.jinja_engine import Jinja
from docbuild.templates.search_path import TemplateSearchPath


def search_path(made, plugin_folders=()):
    return TemplateSearchPath(
        load_project(made.root, Options(), discard_finding), DependencyTracker(), plugin_folders
    )


def test_plugin_folder_lies_over_the_theme_and_under_the_site(site):
    made = site(
        """
        -- inc/partials/header.jinja --
        -- inc/partials/sidebar.jinja --
        -- t/partials/sidebar.jinja --
        """
    )
    entries = search_path(made, [("<plugin feed>", made.root / "inc")]).entries
    header = entries["partials/header.jinja"]
    assert (header.source, header.built_in) == ("<plugin feed>/partials/header.jinja", False)
    assert entries["partials/sidebar.jinja"].source == "t/partials/sidebar.jinja"


def test_new_version_of_a_filter_is_not_hidden_by_the_compiled_template(site):
    folders = search_path(site("-- t/a.jinja --\n{{ 'Word' | change }}"))
    assert Jinja(folders, {"change": str.upper}, "1").render("a.jinja", {}) == "WORD"
    assert Jinja(folders, {"change": str.lower}, "2").render("a.jinja", {}) == "word"
