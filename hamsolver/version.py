"""The release number, the one place that states it."""

__version__ = "1.2.0"
FORMAT_VERSION = 1  # of result files
