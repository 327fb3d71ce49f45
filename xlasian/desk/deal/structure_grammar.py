"""The grammar of a structure in a broker's words.

A text is one or more terms, as in "+1 70P -2 60P". Each is an optional side and quantity, its strikes, and a name. A
lone term may instead put its name first, as in "collar @ 60/80". The patterns expect text that has been `tidied`.
"""

import re

LONGEST_TEXT = 1000  # letters
_FLAGS = re.VERBOSE | re.IGNORECASE | re.ASCII

_NUMBER = r"(?: \d+ \.? \d* | \. \d+ )"  # 72, 72.5, .5
_STRIKE = rf"(?: \$? -? {_NUMBER} | ATM | \? )"  # 72, $72, -1.5, ATM, or ? for one that is sought
_STRIKES = rf"(?P<strikes> {_STRIKE} (?: \s* / \s* {_STRIKE} )* )"  # 45/60/80
_SIDE_WORD = r"buy | sell | long | short"
_NAME_WORD = rf"(?! (?: {_SIDE_WORD} | and | ATM ) \b ) [a-z]+"  # any word but those that start the next term
_NAME = rf"""
    (?P<name>
        (?: 3 [- ]? (?=way) )?                # the only name with a digit is 3-way
        {_NAME_WORD} (?: [- ] {_NAME_WORD} )*   # C, call spread, three-way collar
    )
"""

TERM = re.compile(
    rf"""
    \s* (?: [,;&] \s+ | ; | and \s )? \s*     # what may part it from the term before
    (?P<side> [+-] | {_SIDE_WORD} )?
    (?P<gap> \s* )                            # "- 72P" is a sale, but "-72P" could have a negative strike
    (?:
        (?P<quantity> {_NUMBER} )
        (?P<times>
            \s* [x×*] \s*                     # 2x70P
            | \s+ (?! 3 [- ]? way )           # 2 70P; but in "80 3-way" the 80 is a strike
        )
    )?
    {_STRIKES} \s* {_NAME}
    """,
    _FLAGS,
)
NAME_FIRST = re.compile(rf"\s* {_NAME} \s* @? \s* {_STRIKES} \s*", _FLAGS)


def tidied(text: str) -> str:
    """The text with plain hyphens, an x for ×, and single spaces; cut short if it is too long."""
    plain = text[:LONGEST_TEXT].replace("−", "-").replace("–", "-").replace("×", "x")
    return " ".join(plain.split())
