"""What the scripts of the workflow's rules share."""

import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from hamsolver.errors import InputError, SimulationError
from hamsolver.process import finish_briskly, start_briskly

_USUAL_RATE = gc.get_threshold()
start_briskly()


@contextmanager
def logged(log_file: str) -> Iterator[None]:
    """Send the package's messages, and any failure, to the rule's log. Ends the script."""
    style = "%(asctime)s %(message)s"
    logging.basicConfig(filename=log_file, filemode="w", format=style, encoding="utf-8", force=True)
    log = logging.getLogger("hamsolver")
    log.setLevel(logging.INFO)
    gc.freeze()  # the imports are done, and a long job must not gather garbage
    gc.set_threshold(*_USUAL_RATE)
    try:
        yield
    except (InputError, SimulationError) as error:
        log.error("%s", error)
        sys.exit(f"Error: {error}")
    except Exception:
        log.exception("The job failed")
        raise
    finish_briskly(0)
