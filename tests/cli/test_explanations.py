"""The examples that `docbuild explain` and the manual show."""

import pytest

from docbuild import Options, check_site
from docbuild.diagnostics.explanations import load_explanations

EXPLANATIONS = load_explanations()


def codes_after_writing(files, folder):
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, "utf-8")
    result = check_site(folder, Options(cache=False, jobs=1, metadata={"_enableSearch": False}))
    return {finding.code for finding in result.findings}


@pytest.mark.parametrize("code", EXPLANATIONS)
def test_example_has_the_finding_and_the_fix_mends_it(code, tmp_path):
    explanation = EXPLANATIONS[code]
    assert code in codes_after_writing(explanation.example, tmp_path)
    remaining = codes_after_writing(explanation.corrected, tmp_path)
    assert code not in remaining
    # Most examples are too small to have a home page.
    assert remaining <= {"NoHomePage"}


def test_explain_prints_one_line_and_then_the_cause_the_example_and_the_fix(cli, tmp_path):
    first, *rest = cli("explain", "invalidbookmark", cwd=tmp_path).stdout.splitlines()
    assert first.startswith("InvalidBookmark (warning): ")
    assert [line for line in rest if line and not line.startswith(" ")] == ["Cause", "Example", "Fix"]
    links = [line.rpartition("(")[2] for line in rest if "the steps for Linux" in line]
    assert links == ["install.md#linux).", "install.md#on-linux)."]


@pytest.mark.parametrize(
    ("arguments", "start"),
    [(["TooLarge"], "TooLarge (error): "), (["--markdown", "UidNotFound"], "| `UidNotFound` |")],
)
def test_explain_ends_with_the_code_s_line_where_there_is_no_more_to_show(cli, tmp_path, arguments, start):
    assert cli("explain", *arguments, cwd=tmp_path).stdout.splitlines()[-1].startswith(start)
