"""Run `publish` and `versions` in this process."""

from click.testing import CliRunner

from docbuild.cli.publish import publish as publish_command
from docbuild.cli.versions import versions as versions_command

PAGES = """
    -- index.md --
    # Home
    ![logo](logo.png) [guide](guide/a.md)
    -- guide/a.md --
    # A
    -- guide/b.md --
    # B
    -- toc.yml --
    - href: index.md
    -- logo.png --
    picture
    """


def _invoke(command, arguments, status):
    result = CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def publish(site, target, *flags, status=0):
    return _invoke(publish_command, [target, site.root, *flags], status)


def versions(*arguments, status=0):
    return _invoke(versions_command, arguments, status)


def small_site(site, text=PAGES, **own):
    return site(text, top={"docbuild": own})
