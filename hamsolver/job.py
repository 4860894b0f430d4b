"""What the scripts of the workflow's rules share. Each imports this first."""

import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from hamsolver.errors import InputError, SimulationError

# Imports leave next to no garbage, and looking for it would take a fifth of their time.
_USUAL_RATE = gc.get_threshold()
gc.set_threshold(500_000)


@contextmanager
def logged(log_file: str) -> Iterator[None]:
    """Send the package's messages, and any failure, to the rule's log."""
    style = "%(asctime)s %(message)s"
    logging.basicConfig(filename=log_file, filemode="w", format=style, encoding="utf-8", force=True)
    log = logging.getLogger("hamsolver")
    log.setLevel(logging.INFO)
    gc.freeze()
    gc.set_threshold(*_USUAL_RATE)
    try:
        yield
    except (InputError, SimulationError) as error:
        log.error("%s", error)
        sys.exit(f"Error: {error}")
    except Exception:
        log.exception("The job failed")
        raise
    gc.freeze()  # or the exit spends 0.2 s on collecting the libraries' objects
