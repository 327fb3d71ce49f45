"""What the add-in and `xlasian.calc.server` say to each other: a line of JSON for each call, and one in answer.

An installed add-in may be older than the server, so every protocol stays as it was released.

1. The answer is a number, rows, or an error as the text of its code and its reason.
2. As 1, but an answer with a note comes as {"value": ..., "note": ...}.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

PROTOCOL = 2
READY = "ready"  # the server's first line


class CalcRequest(TypedDict):
    """A call from a cell."""

    protocol: int
    name: str  # the function's
    shift: int  # the days by which the document's serial numbers are less than in Excel's 1900 system
    values: Sequence[object]
    doubtful: Sequence[int]  # the positions of zeros that may each be a blank cell


def request(name: str, values: Sequence[object], shift: int = 0, doubtful: Sequence[int] = ()) -> CalcRequest:
    """A call in the latest protocol."""
    return {"protocol": PROTOCOL, "name": name, "shift": shift, "values": values, "doubtful": doubtful}
