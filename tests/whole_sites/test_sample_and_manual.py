from docbuild import Options, check_site
from tests.helpers.sites import REPOSITORY


def test_sample_site_builds_with_no_finding(sample):
    assert sample.build().result.findings == []
    sync = sample.html("reference/sync.html")
    for piece in (
        "When the connection drops",
        "$ tern sync ~/notes",
        'data-feature="tern.sync.watch"',
        "network.limit",
    ):
        assert piece in sync
    assert "Read within hours" in sample.html("reference/home-plan.html")
    assert 'id="Stores.Disk.path"' in sample.html("reference/Plan.schema.html")
    assert "Bring back an earlier version" in sample.html("reference/commands.html")


def test_manual_builds_with_no_finding():
    assert check_site(REPOSITORY / "docs", Options(cache=False)).findings == []
