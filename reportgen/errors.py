"""Failures that a user can cause or mend. Their text is Russian and is printed as it stands."""

from typing import ClassVar


class ReportError(Exception):
    """Base of every failure that is reported without a traceback."""

    exit_code: ClassVar[int] = 2


class InputError(ReportError):
    """The input is wrong. The text lists the faults, one a line."""


class NoSolutionError(ReportError):
    """The input reads well, but the installation has no operating point."""


class MachineError(ReportError):
    """The machine is at fault: no PDF engine, or the output cannot be written."""

    exit_code: ClassVar[int] = 3
