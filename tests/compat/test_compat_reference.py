"""The four real sets of data, beside their right answers."""

import json
import lzma
from pathlib import Path

import pytest

from docbuild.compat.baseline import baseline_of
from docbuild.compat.check import check
from docbuild.compat.export import export
from docbuild.compat.stack import SourceStack
from docbuild.compat.table import make_table
from docbuild.project.config.compat import CompatSettings, DataSource
from tests.helpers.compat_data import KIT, added, feature
from tests.helpers.sites import unpack

PUBLISHED = "bcd-8.0.9-published"
FEATURES = {"bcd-2017": 1322, "bcd-2021": 13419, "bcd-8.0.9-source": 20253, PUBLISHED: 20253}


@pytest.fixture(scope="module")
def answers(shared):
    def read(name):
        data = (shared / "data/bcd" / name).read_bytes()
        return json.loads(lzma.decompress(data) if name.endswith(".xz") else data)

    return read


@pytest.fixture(scope="module")
def paths(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bcd")
    for name in FEATURES.keys() - {PUBLISHED}:
        unpack(shared / f"data/bcd/{name}.tar.xz", folder)
    return {name: folder / name for name in FEATURES} | {PUBLISHED: shared / f"data/bcd/{PUBLISHED}.json.xz"}


@pytest.fixture(scope="module")
def stacks(paths):
    return {name: SourceStack(Path(), [DataSource(str(path))]) for name, path in paths.items()}


def test_cells(stacks, answers):
    wanted = answers("cells.json")
    assert len(wanted) == 120
    for want in wanted:
        stack = stacks[want["dataset"]]
        table = make_table(stack.find(want["table"]), stack, CompatSettings())
        row = next(row for row in table.rows if row.id == want["feature"])
        cell = next(cell for cell in row.cells if cell.browser == want["browser"])
        assert (cell.shown.support, cell.shown.label, cell.marks) == (
            want["class"],
            want["label"],
            want["marks"],
        ), want


def test_export_of_the_source_is_the_published_data(paths, answers):
    exported, published = (
        json.loads(export(paths["bcd-8.0.9-source"], "", "", pytest.fail)),
        answers(f"{PUBLISHED}.json.xz"),
    )
    assert exported.keys() == published.keys()
    assert [name for name in published if exported[name] != published[name]] == ["__meta"]


def test_note_on_a_desktop_system_is_not_mirrored_to_a_phone(answers, tmp_path):
    """No published record shows this rule at work, so each of MDN's sentences gets a record here."""

    def mirrored(notes):
        upstream = added("1", partial_implementation=True, notes=notes)
        path = tmp_path / "data.json"
        path.write_text(json.dumps(KIT | {"kit": feature({"app": upstream, "pad": "mirror"})}))
        return json.loads(export(path, "", "", pytest.fail))["kit"]["__compat"]["support"]["pad"]

    notes = answers("mirror-os-notes.json")
    assert len(notes) == 21
    for note in notes:
        assert mirrored(note) == mirrored(note.upper()) == added("1")
        for kept in (f"{note} Slow.", [note, "Slow."]):
            assert mirrored(kept) == added("1", partial_implementation=True, notes=kept)


def test_baseline(stacks, answers):
    features, stack = answers("web-features-3.34.3.json.xz")["features"].values(), stacks[PUBLISHED]
    entries = {}
    for web_feature in features:
        entries.update(web_feature.get("status", {}).get("by_compat_key", {}))
    assert len(entries) == 15228
    for key, want in entries.items():
        got = baseline_of(stack.find(key), stack, stack.date)
        dates = want.get("baseline_low_date", ""), want.get("baseline_high_date", "")
        assert (got.level, got.low_date, got.high_date, got.support) == (
            want["baseline"] or "limited",
            *dates,
            want["support"],
        )


@pytest.mark.parametrize("name", sorted(FEATURES.keys() - {PUBLISHED}))
def test_real_data_breaks_no_rule(paths, name):
    _, features, findings = check(paths[name], "")
    assert (features, [finding for finding in findings if finding.severity == "error"]) == (FEATURES[name], [])


def test_export_of_2017_passes_check(paths, tmp_path):
    (tmp_path / "data.json").write_bytes(export(paths["bcd-2017"], "", "", pytest.fail))
    generation, features, findings = check(tmp_path / "data.json", "")
    assert (generation, features, {finding.severity for finding in findings}) == ("published", 1322, {"warning"})


@pytest.mark.parametrize("name", FEATURES)
def test_every_feature_is_drawn_in_a_page(site, paths, stacks, name):
    stack = stacks[name]
    # The table of each of these holds all that is below it.
    tops = [node.id for node in stack.descendants() if not stack.at(node.path[:-1]).record]
    built = site(top={"docbuild": {"compat": {"data": str(paths[name])}}})
    pages = [tops[start : start + 100] for start in range(0, len(tops), 100)]
    for number, ids in enumerate(pages):
        built.write(f"{number}.md", f"---\nbrowser-compat: {json.dumps(ids)}\n---\n{{{{Compat}}}}\n")
    assert built.build().codes == []
    assert (
        sum(built.read(f"{number}.html").count("<tr data-feature=") for number in range(len(pages)))
        == FEATURES[name]
    )
