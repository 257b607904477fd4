"""Drive vacuum fluorescent displays from a PC.

>>> import vfd
>>> with vfd.open("M202SD22AA", "sim") as display:  # or "ft232h", "ch341", ...
...     report = display.show("Total\\t3,50 €")
>>> display.simulator.glass().rows[0]
'Total         3,50 €'
"""

from ._errors import (
    BusyError,
    DisconnectedError,
    Error,
    InvalidError,
    NotFoundError,
    PermissionError,
    TimeoutError,
    TimingError,
    UnsupportedError,
)
from ._native import VERSION as _VERSION
from ._native import (
    AttachedAdapter,
    Batch,
    Capabilities,
    Counters,
    Display,
    Frame,
    Glass,
    Model,
    Report,
    Simulator,
    adapters,
    models,
    open,
)

__version__: str = _VERSION

__all__ = [
    "AttachedAdapter",
    "Batch",
    "BusyError",
    "Capabilities",
    "Counters",
    "DisconnectedError",
    "Display",
    "Error",
    "Frame",
    "Glass",
    "InvalidError",
    "Model",
    "NotFoundError",
    "PermissionError",
    "Report",
    "Simulator",
    "TimeoutError",
    "TimingError",
    "UnsupportedError",
    "adapters",
    "models",
    "open",
]
