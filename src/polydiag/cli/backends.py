"""`polydiag backends`."""

import click

from polydiag.api.backends import backends


@click.command("backends")
def command() -> None:
    """List the back ends, and whether each runs here.

    Each solver is tried on a small problem. For one that does not run, the last column says what
    to do.

    \b
    Examples:
      polydiag backends
      polydiag solve M.txt --backend ortools
    """
    rows = [("backend", "version", "status")]
    for backend in backends():
        status = "ok" if backend.available else f"unavailable: {backend.problem}"
        rows.append((backend.name, backend.version or "-", status))
    names, versions = (max(len(row[k]) for row in rows) for k in (0, 1))
    for name, version, status in rows:
        click.echo(f"{name:{names}}  {version:{versions}}  {status}")
