from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Location
from docbuild.diagnostics.floods import sum_up_floods


def test_flood_is_summed_up_for_people_only(cli, site):
    text = "".join(f"<xref:System.IO.Type{number}>\n" for number in range(30)) + "[a](gone.md)"
    root = site().write("a.md", text).root
    done = cli("check", "--warningsAsErrors", cwd=root)
    assert done.returncode == 1 and done.stderr.count("nothing defines") == 5
    assert "`gone.md`" in done.stderr and "31 errors" in done.stderr
    assert "25 more like this, 30 in all; `--all-findings` shows them" in done.stderr
    assert "30 start with `System.IO.`; if another site defines them" in done.stderr
    assert cli("check", "--all-findings", cwd=root).stderr.count("nothing defines") == 30
    assert cli("check", "--format", "json", cwd=root).stdout.count("nothing defines") == 30


def test_likely_cause_of_missing_files():
    findings = [
        codes.CODESNIPPET_NOT_FOUND.at(Location(f"{number}.md"), f"there is no file `../samples/{number}/a.cs`")
        for number in range(21)
    ]
    assert sum_up_floods(findings[:20]) == findings[:20]
    assert sum_up_floods(findings)[-1].help.startswith("21 name files in `../samples/`")
    assert sum_up_floods([*findings, codes.LEARN_REPOSITORY.at(None, "")])[-1].help.endswith("try `--learn`")
