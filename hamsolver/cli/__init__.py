"""The command line. Commands import what they need when they run, so that --help is prompt."""

import io
import sys
from typing import NoReturn

import click

from hamsolver.cli.check import check
from hamsolver.cli.edit import edit
from hamsolver.cli.fit import fit
from hamsolver.cli.init import init
from hamsolver.cli.materials import materials
from hamsolver.cli.report import report
from hamsolver.cli.run import run
from hamsolver.cli.weather import weather
from hamsolver.errors import InputError, SimulationError
from hamsolver.process import finish_briskly, start_briskly
from hamsolver.version import __version__

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


@click.group(
    commands=[edit, run, check, weather, report, fit, materials, init],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__)
def commands() -> None:
    """Heat and moisture transfer through walls.

    The exit status is 0 for success, 2 for bad input and 1 for a failed simulation.
    """


def main() -> NoReturn:
    """The command as a process of its own."""
    start_briskly()
    finish_briskly(status := exit_status())
    sys.exit(status)


def exit_status() -> int:
    """Run the command that the arguments name."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected on Windows, it has a code page that lacks most letters and signs.
        sys.stdout.reconfigure(errors="replace")
    try:
        return commands(prog_name="hamsolver", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except click.Abort:
        click.echo("Interrupted.", err=True)
        return INTERRUPTED
    except (InputError, SimulationError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        return FAILED if isinstance(error, SimulationError) else BAD_INPUT
