"""What has been marked for kernels to call, and numba has not been told of yet."""

from collections.abc import Callable
from typing import Any

FUNCTIONS: list[tuple[Callable[..., Any], bool]] = []  # each with whether to inline it
METHODS: list[str] = []
