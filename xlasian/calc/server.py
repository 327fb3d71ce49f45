"""The process that Calc's add-in starts: a line of JSON in for each call, and a line out, until the input closes."""

import json
import os
import sys
from typing import Any

from xlasian import inputs
from xlasian.calc.addin.child import PROTOCOL, READY
from xlasian.calling import cells, wizard
from xlasian.errors import BadValue


def answer(protocol: int, name: str, shift: int, values: list[Any], doubtful: list[int], **later: Any) -> Any:
    """`doubtful` are the places of zeros that may each be a blank cell. They are read as blanks, unless a zero would
    give another answer."""
    if protocol > PROTOCOL:
        return cells.too_new(name)

    def with_zeros(kept: list[int]) -> cells.Answer:
        read = [None if place in doubtful and place not in kept else value for place, value in enumerate(values)]
        return cells.answer(name, read, shift)

    as_blanks = with_zeros([])
    for place in doubtful:
        as_zero = with_zeros([place])
        only_blank_is_valid = inputs.error_code(as_zero.value) and not inputs.error_code(as_blanks.value)
        if as_zero != as_blanks and not only_blank_is_valid:
            argument = list(wizard.help_for(name).arguments)[place]
            return BadValue(
                f"{argument} could be 0 or a blank cell, and Calc does not say which: write 0 as {{0}}, "
                "and a cell as a range, such as B2:B2"
            ).text
    return as_blanks._asdict() if as_blanks.note and protocol > 1 else as_blanks.value


def serve() -> None:
    with open(os.dup(sys.stdout.fileno()), "w", encoding="ascii") as answers, open(os.devnull, "w") as nowhere:
        # Whatever else is printed, a library's warning say, must not be taken for an answer.
        for stream in sys.stdout, sys.stderr:
            stream.flush()
            os.dup2(nowhere.fileno(), stream.fileno())
        print(READY, file=answers, flush=True)
        for line in sys.stdin:
            print(json.dumps(answer(**json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    serve()
