"""`docbuild explain`."""

import click


@click.command()
@click.argument("code", required=False)
def explain(code: str | None) -> None:
    """Say what a finding's CODE means, or list every code."""
    from docbuild.diagnostics import codes
    from docbuild.diagnostics.suggest import did_you_mean

    found = [each for each in codes.ALL.values() if code is None or each.name.lower() == code.lower()]
    if not found:
        raise click.BadParameter(
            f"there is no code `{code}`; {did_you_mean(code or '', codes.ALL) or 'omit it for a list'}"
        )
    for each in found:
        click.echo(f"{each.name} ({each.severity}): {each.explanation}")
