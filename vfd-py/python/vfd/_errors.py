"""One exception for each kind of error. They are written in Python because most have two bases."""

import builtins


class Error(Exception):
    """The base of all that vfd raises. The message names the cause and the remedy."""


class NotFoundError(Error, FileNotFoundError):
    """The adapter or port is not attached."""


class PermissionError(Error, builtins.PermissionError):
    """The user may not open the device."""


class BusyError(Error, OSError):
    """Another program or a kernel driver holds the device."""


class DisconnectedError(Error, ConnectionError):
    """The link broke, or fell out of step. The next call reopens it."""


class TimeoutError(Error, builtins.TimeoutError):
    """The device did not answer in time. The next call reopens it."""


class InvalidError(Error, ValueError):
    """A setting or an argument is wrong, or the display is closed."""


class UnsupportedError(Error, NotImplementedError):
    """This display, wiring or system cannot do what was asked."""


class TimingError(Error):
    """The simulator saw a datasheet rule broken."""


# Tracebacks and pickles should use the public name.
for _class in (Error, *Error.__subclasses__()):
    _class.__module__ = "vfd"
