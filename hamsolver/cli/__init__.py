"""The command line. Commands import what they need when they run, so that --help is prompt."""

import atexit
import gc
import io
import os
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
    # At the usual rate, looking for garbage among the libraries' objects takes a fifth of a run.
    gc.set_threshold(500_000)
    # No matrix here is large enough for BLAS's threads, which would spin on the other cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches all that is installed
    finished: list[int] = []
    atexit.register(_leave_at_once, finished)  # first, so that it comes after all others
    finished.append(exit_status())
    sys.exit(*finished)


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


def _leave_at_once(finished: list[int]) -> None:
    """Python would go on to take the libraries apart, object by object. Its files are closed."""
    for status in finished:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        os._exit(status)
