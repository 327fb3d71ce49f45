"""All that the add-in knows of xlasian, which comes in a file of JSON beside this one."""

from __future__ import annotations

import json
from pathlib import Path
from typing import NamedTuple

FILE_NAME = "settings.json"


class AddinSettings(NamedTuple):
    """How to start the server, and what its functions take. The file's keys are these names, with spaces."""

    command: list[str]  # which starts the server
    environment: dict[str, str]  # variables to set for it
    errors: list[str]  # the codes with which a refusal can start
    arguments: dict[str, list[str]]  # the names of each function's, by the function's name, as are the next two
    zero_is_not_blank: dict[str, list[int]]  # the positions in which a blank means something other than 0
    month_is_not_day: dict[str, list[int]]  # the positions in which a month means something other than its 1st day
    month: str  # the mark that goes before the serial number of a cell that is formatted as a month

    def as_json(self) -> str:
        """The text of the file."""
        return json.dumps({field.replace("_", " "): value for field, value in self._asdict().items()})


def installed() -> AddinSettings:
    """The settings that were installed with this copy of the add-in."""
    stored = json.loads(Path(__file__).with_name(FILE_NAME).read_text("ascii"))
    return AddinSettings(**{key.replace(" ", "_"): value for key, value in stored.items()})
