"""The `xlasian` command, and its results on a terminal, in a pipe and in files."""

from xlasian.cli.commands import app

__all__ = ["app"]  # the script that pip wrote for release 0.1.0 starts `xlasian.cli:app`
