"""`docbuild compat show`, `check` and `export`."""

import json

import pytest

from docbuild.compat import mirror
from docbuild.compat.check import check
from docbuild.compat.export import export
from docbuild.compat.stack import SourceStack
from docbuild.compat.table import make_table
from docbuild.project.config.compat import CompatSettings, DataSource
from tests.helpers.compat_data import KIT, STATUS, added, browser, feature
from tests.helpers.sites import REPOSITORY

DESKTOP = {name: added(True) for name in ("chrome", "edge", "firefox", "ie", "opera", "safari")}
NO = added(False)
FLAG = {"type": "preference", "name": "f"}


@pytest.fixture
def write(tmp_path):
    def write(data, name="data.json"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(json.dumps(data, indent=1))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("upstream", "mirrored"),
    [
        (added("1", notes="App 2 and version 1."), added("5", notes="Pad 5 and version 5.")),
        (added("≤3"), added("≤6")),
        (added("≤1"), added("5")),
        (added("1", version_removed="2"), NO),
        (added("1", version_removed="3"), added("5", version_removed="6", version_last="5")),
        (added("3", version_removed="10", notes="Until App 10."), added("6")),
        (added("preview"), NO),
        ([added("3"), added("1", flags=[{"type": "preference", "name": "f"}])], added("6")),
        (added("1", partial_implementation=True, notes="A desktop matter."), added("5")),
        (
            added("1", partial_implementation=True, notes="Slow."),
            added("5", partial_implementation=True, notes="Slow."),
        ),
    ],
)
def test_mirror(write, monkeypatch, upstream, mirrored):
    monkeypatch.setattr(mirror, "_OPERATING_SYSTEM_NOTES", {mirror.note_hash("a desktop matter.")})
    releases = {name: {"engine": "E", "engine_version": engine} for name, engine in (("5", "2"), ("6", "4"))}
    pad = browser("Pad", "mobile", upstream="app", accepts_flags=False) | {"releases": releases}
    data = {
        "browsers": {"app": browser("App", preview_name="Next"), "pad": pad},
        "kit": feature({"app": upstream, "pad": "mirror"}),
    }
    assert json.loads(export(write(data), "", "", pytest.fail))["kit"]["__compat"]["support"]["pad"] == mirrored


@pytest.mark.parametrize(
    ("support", "words"),
    [
        ({"app": "mirror"}, "no `upstream`"),
        ({"pad": "mirror"}, "leaves out"),
        ({"app": added("7"), "pad": "mirror"}, "no release `7`"),
    ],
)
def test_faulty_mirror_exports_nothing(write, cli, tmp_path, support, words):
    done = cli("compat", "export", write(KIT | {"kit": feature(support)}), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert words in done.stderr


def test_export_of_a_checkout(write, cli, tmp_path):
    write({"browsers": KIT["browsers"]}, "tree/browsers/all.json")
    write({"kit": KIT["kit"]}, "tree/kit/deep/any.json")
    write({"version": "1.2.3", "browsers": "x"}, "tree/package.json")
    write({"type": "object"}, "tree/schemas/x.json")
    published = json.loads(cli("compat", "export", "tree", "--date", "2030-01-02", cwd=tmp_path).stdout)
    assert published["__meta"] == {"timestamp": "2030-01-02T00:00:00.000Z", "version": "1.2.3"}
    assert list(published) == ["__meta", "browsers", "kit"]
    assert published["kit"]["__compat"]["source_file"] == "kit/deep/any.json"
    assert published["kit"]["old"]["__compat"]["support"]["app"]["version_last"] == "2"


def test_export_of_old_data_keeps_what_is_unknown(write):
    data = {"kit": feature({"ie": added(True)}, {"part": feature({"edge": added("12")})})}
    assert json.loads(export(write(data), "", "", pytest.fail))["kit"]["__compat"]["support"]["edge"] == added(None)


def of_2021(chrome=None, **fields):
    return {"kit": feature(DESKTOP | ({"chrome": chrome} if chrome else {}), **{"status": STATUS} | fields)}


def of_2017(compat, version="1.0.0"):
    return {"version": version, "data": {"kit": {"__compat": compat}}}


FAULTS = [
    ({"kit": feature(DESKTOP)}, "error", "__compat", "lacks `status`"),
    (of_2021(status={"experimental": True, "standard_track": True}), "error", "status", "lacks `deprecated`"),
    (of_2021(mdn_ulr="x"), "error", "mdn_ulr", "not a field"),
    (of_2021(mdn_url="https://developer.mozilla.org/en-US/docs/A"), "warning", "mdn_url", "language"),
    (of_2021(spec_url="https://example.org/a"), "error", "spec_url", "fragment"),
    (of_2021(matches={"regex_token": "("}), "error", "regex_token", "pattern"),
    (of_2021(description="<b>x</b>"), "warning", "description", "`<b>`"),
    ({"kit": feature(DESKTOP | {"vivaldi": NO}, status=STATUS)}, "error", "vivaldi", "not a browser"),
    ({"kit": feature(DESKTOP | {"deno": NO}, status=STATUS)}, "warning", "deno", "alphabetical"),
    (
        {"kit": feature(dict(list(DESKTOP.items())[1:]), status=STATUS)},
        "error",
        "support",
        "`chrome` is missing",
    ),
    (of_2021({"prefix": "x"}), "error", "chrome", "lacks `version_added`"),
    (of_2021([added("1")]), "error", "chrome", "two or more"),
    (of_2021([added("1", prefix="x"), added("2")]), "suggestion", "1", "before"),
    (of_2021(added("≤5")), "error", "version_added", "ranged"),
    (of_2021(added("0.9")), "error", "version_added", "first release"),
    (of_2021(added("true")), "warning", "version_added", "no release"),
    (of_2021(added("10", version_removed="9.5")), "error", "version_removed", "not after"),
    (of_2021(added("1", prefix="a", alternative_name="b")), "error", "prefix", "both"),
    (of_2021(added("1", notes=["a"])), "error", "notes", "two or more"),
    (of_2021(added("1", flags=[{"type": "compile_flag", "name": "f"}])), "error", "type", "runtime_flag"),
    (of_2021(added("1", partial_implementation=True)), "suggestion", "partial_implementation", "note"),
    (of_2017({"row": {"support": {}}}), "error", "__compat", "basic_support"),
    (of_2017({"basic_support": {"support": {}}}, "1"), "error", "version", "1.0.0"),
    (of_2017({"basic_support": {"support": {"deno": NO}}}), "error", "deno", "not a browser"),
    (KIT | {"kit": feature({"app": added(True)})}, "error", "version_added", "needs a release"),
    (KIT | {"kit": feature({"app": added("4")})}, "error", "version_added", "no release `4`"),
    ({"browsers": {"app": browser("App", upstream="gone")}}, "error", "upstream", "not another"),
    (of_2021(spec_url="https://example.org/a#"), "error", "spec_url", "fragment"),
    (of_2021(mdn_url="https://example.org/a"), "suggestion", "mdn_url", "MDN"),
    (of_2021(description="<a href='https://example.org'>x</a>"), "warning", "description", "link"),
    (of_2021(matches={"regex_value": "(?P<python>a)"}), "error", "regex_value", "JavaScript"),
    (of_2021(added(False, version_removed=True)), "error", "version_removed", "never added"),
    ({"kit": feature(DESKTOP | {"edge": added("40")}, status=STATUS)}, "error", "version_added", "18 and 79"),
    ({"css": of_2021(added("1", prefix="webkit"))}, "warning", "prefix", "trailing"),
    (of_2021(added("1", flags=[FLAG | {"value_to_set": "<code>1</code>"}])), "suggestion", "value_to_set", "code"),
    ({"kit": {"__compat": {"basic_support": of_2021()["kit"]["__compat"]}}}, "error", "__compat", "named rows"),
    (of_2017({"basic_support": {"support": {"ie": added("9", flags=[FLAG])}}}), "warning", "flags", "one flag"),
    (of_2017({"basic_support": {"support": {}}}) | {"css": {}}, "warning", "css", "beside `data`"),
]


@pytest.mark.parametrize(("data", "severity", "at", "words"), FAULTS)
def test_each_rule(write, data, severity, at, words):
    (finding,) = check(write(data), "")[2]
    assert (finding.severity, finding.location.pointer.rpartition("/")[2]) == (severity, at)
    assert words in finding.message
    assert finding.location.line > 1


def errors(findings):
    return [finding for finding in findings if finding.severity == "error"]


@pytest.mark.parametrize("data", [fault[0] for fault in FAULTS])
def test_export_refuses_or_writes_what_check_passes(write, data):
    findings = []
    exported = export(write(data), "", "", findings.append)
    refusals = errors(findings)
    assert {finding.location.line > 1 for finding in refusals} <= {True}
    assert refusals or errors(check(write(json.loads(exported), "out.json"), "").findings) == []


@pytest.mark.parametrize(
    "data",
    [
        {"kit": feature({"ie": [added(True, notes=["One."])]}, {"part": feature({"deno": added(None)})})},
        of_2021(matches={"regex_token": "^(?<size>[0-9]+)px$"}),
        of_2017({"basic_support": {"support": {"ie_mobile": added("true", flag=FLAG | {"type": "compile_flag"})}}}),
        {"browsers": {"edge": browser("Edge")}, "kit": feature({"edge": added("1", version_removed="3")})},
    ],
)
def test_exported_data_passes_check_and_gives_the_same_table(write, data):
    findings = []
    paths = [write(data)]
    paths.append(write(json.loads(export(paths[0], "", "", findings.append)), "out.json"))
    assert errors(findings) == errors(check(paths[1], "").findings) == []
    tables = []
    for path in paths:
        stack = SourceStack(path.parent, [DataSource(path.name)])
        table = make_table(stack.find("kit"), stack, CompatSettings(depth=0))
        tables.append((table.columns, table.notes, [cell.shown.label for cell in table.rows[0].cells]))
    assert tables[0] == tables[1]


@pytest.mark.parametrize("command", ["check", "export"])
def test_repeated_key_is_an_error_with_its_line(cli, tmp_path, command):
    text = json.dumps(of_2021(), indent=1).replace('"edge": {', '"chrome": {"version_added": "5"},\n"edge": {')
    (tmp_path / "data.json").write_text(text)
    done = cli("compat", command, "data.json", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert "`chrome` is given twice" in done.stderr
    assert "data.json:8:" in done.stderr


def test_second_record_for_an_id_is_an_error_with_file_and_line(write, cli, tmp_path):
    write(of_2021(), "tree/api/a.json")
    write(of_2021(), "tree/api/b.json")
    done = cli("compat", "check", "tree", "--format", "json", cwd=tmp_path)
    finding = json.loads(done.stdout)
    assert (done.returncode, finding["file"], finding["line"]) == (1, "tree/api/b.json", 3)


def test_data_of_the_sample_site_is_clean():
    assert check(REPOSITORY / "sample-site/compat/tern.json", "") == ("source", 6, [])


@pytest.mark.parametrize(
    ("word", "shown"),
    [
        ("kit.old", "removed in 3"),
        ("DEEP", "✓ ≤2"),
        ("#fff8", "hex"),
        ("::veil", "veil-pseudo"),
        ("ol", "kit.old\nkit.old.deep\n"),
    ],
)
def test_show_by_id_word_or_matches(write, cli, tmp_path, word, shown):
    hints = {"hex": {"regex_token": "^#(?<digits>[0-9a-f]{4})$"}, "veil-pseudo": {"keywords": ["::veil"]}}
    data = KIT | {"css": {name: feature({"app": added("1")}, matches=matches) for name, matches in hints.items()}}
    assert shown in cli("compat", "show", word, "--data", write(data), cwd=tmp_path).stdout


def test_show_uses_the_projects_data_and_names_near_ids(sample, cli):
    assert "Merges only files under 1 MB." in cli("compat", "show", "tern.conflicts", cwd=sample.root).stdout
    done = cli("compat", "show", "tern.snyc", cwd=sample.root)
    assert (done.returncode, "tern.sync" in done.stderr) == (1, True)
