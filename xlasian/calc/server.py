"""The process that Calc's add-in starts: a line of JSON in for each call, and a line out, until the input closes."""

import json
import os
import sys

from xlasian import inputs
from xlasian.calc.addin.protocol import PROTOCOL, READY, CalcRequest
from xlasian.calling import cells, wizard
from xlasian.errors import BadValue

_FIRST_PROTOCOL_WITH_NOTES = 2


def serve() -> None:
    """Says that it is ready, and answers each request."""
    with open(os.dup(sys.stdout.fileno()), "w", encoding="ascii") as answers, open(os.devnull, "w") as nowhere:
        # Whatever else is printed, a library's warning say, must not be taken for an answer.
        for stream in sys.stdout, sys.stderr:
            stream.flush()
            os.dup2(nowhere.fileno(), stream.fileno())
        print(READY, file=answers, flush=True)
        for line in sys.stdin:
            print(json.dumps(answer(json.loads(line))), file=answers, flush=True)


def answer(request: CalcRequest) -> cells.CellResult | dict[str, object]:
    """The answer to a request, in its own protocol. Doubtful zeros are read as blanks; but if a real zero would change
    the answer, the call is refused."""
    name = request["name"]
    if request["protocol"] > PROTOCOL:
        return cells.too_new(name)

    as_blanks = _answer_with_blanks(request)
    for position in request["doubtful"]:
        as_zero = _answer_with_blanks(request, kept_zero=position)
        only_blank_is_valid = inputs.error_code(as_zero.value) and not inputs.error_code(as_blanks.value)
        if as_zero != as_blanks and not only_blank_is_valid:
            return _zero_or_blank_refusal(name, position).text
    if as_blanks.note and request["protocol"] >= _FIRST_PROTOCOL_WITH_NOTES:
        return {"value": as_blanks.value, "note": as_blanks.note}
    return as_blanks.value


def _answer_with_blanks(request: CalcRequest, kept_zero: int | None = None) -> cells.Answer:
    """The answer if every doubtful zero is a blank, except any in the position `kept_zero`."""
    values = list(request["values"])
    for position in request["doubtful"]:
        if position != kept_zero:
            values[position] = None
    return cells.answer(request["name"], values, request["shift"])


def _zero_or_blank_refusal(name: str, position: int) -> BadValue:
    argument = list(wizard.help_for(name).arguments)[position]
    return BadValue(
        f"{argument} could be 0 or a blank cell, and Calc does not say which: write 0 as {{0}}, "
        "and a cell as a range, such as B2:B2"
    )


if __name__ == "__main__":
    serve()
