"""`docbuild compat diff`."""

import json

import pytest

from docbuild.compat.package import cache_folder
from tests.helpers.compat_data import WEB, added, everywhere, feature

PAGES = '-- a.md --\n---\nbrowser-compat: kit\n---\n-- b.md --\nIt is {{CompatBadge("tool")}}.\n'
FLAGGED = added("2", flags=[{"type": "preference", "name": "f"}])
OLD = {
    "__meta": {},
    "browsers": WEB,
    "kit": feature(
        everywhere("1", safari=FLAGGED, safari_ios=FLAGGED),
        {"gone": feature(everywhere("1")), "same": feature(everywhere("1", edge=added(False)))},
    ),
    "tool": feature(everywhere("1"), {"unused": feature(everywhere("1"))}),
}
NEW = OLD | {
    "kit": feature(
        everywhere("1", safari=added("3"), safari_ios=added("3"), edge=added("1", notes="Slow.")),
        {"fresh": feature({"chrome": added("10", prefix="_x_")}), "same": OLD["kit"]["same"]},
    ),
    "tool": feature(everywhere("1"), {"unused": feature(everywhere("2"))}, status={"deprecated": True}),
}


@pytest.fixture
def diff(with_data, cli):
    def run(*arguments, pages=PAGES, new=NEW, **settings):
        built = with_data(pages, new, **settings).write("old.json", json.dumps(OLD))
        done = cli("compat", "diff", "old.json", "inc/0.json", *arguments, cwd=built.root)
        assert not (built.root / "_site").exists()
        return done

    return run


def test_text_lists_what_changed_for_the_features_in_use(diff):
    assert diff(targets="newly").stdout.splitlines() == [
        "Changed:",
        "  kit",
        "    Baseline: newly available (was: limited availability)",
        "    Targets: met (was: missed)",
        "    Edge: notes changed",
        "    Safari, Safari_Ios: supported from 3 (was: supported from 2 behind a flag)",
        "  tool",
        "    Baseline: limited availability (was: widely available)",
        "    Targets: missed (was: met)",
        "    Status: deprecated (was: stable)",
        "",
        "New:",
        "  kit.fresh",
        "    Chrome: supported from 10 (not shipped yet) with the prefix _x_",
        "",
        "No longer in the data:",
        "  kit.gone",
    ]


def test_markdown_of_every_feature(diff):
    markdown = diff("--all", "--format", "markdown").stdout
    assert markdown.startswith("## Compatibility changes\n\n### Changed\n\n- `kit`\n  - Baseline: newly")
    assert "- `tool.unused`" in markdown
    assert r"with the prefix \_x\_" in markdown


def test_site_that_names_no_feature_gets_them_all_and_is_told(diff):
    done = diff(pages="-- a.md --\n")
    assert ("tool.unused" in done.stdout, "all the data is compared" in done.stderr) == (True, True)


def test_equal_data(diff):
    done = diff(new=OLD)
    assert (done.returncode, done.stdout) == (0, "Nothing changed.\n")


def test_faulty_record_is_an_error_and_not_a_removal(diff):
    done = diff(new={"browsers": WEB, "kit": feature({"edge": added(3)})})
    assert (done.returncode, done.stdout, "inc/0.json" in done.stderr) == (1, "", True)


def test_versions_of_the_package_are_compared_under_the_sites_own_data(with_data, cli):
    own = {"tool": feature({}, status={"deprecated": True})}
    built = with_data(PAGES, own, version="2.0.0")
    assert "`docbuild compat fetch 1.0.0`" in cli("compat", "diff", "1.0.0", "2.0.0", cwd=built.root).stderr
    for version, data in {"1.0.0": OLD, "2.0.0": NEW}.items():
        folder = cache_folder() / version
        folder.mkdir(parents=True)
        (folder / "package.json").write_text(json.dumps({"version": version}))
        (folder / "data.json").write_text(json.dumps(data))
    text = cli("compat", "diff", "1.0.0", "2.0.0", built.root.name, cwd=built.root.parent).stdout
    assert ("kit.fresh" in text, "tool" in text) == (True, False)
