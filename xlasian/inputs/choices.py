"""The readers of the words for an option's terms."""

from xlasian.core.option import AverageKind, ExerciseStyle, OptionType, StrikeKind
from xlasian.inputs.words import Words

OPTION_TYPE_FORMS = "call|C|calls|cap|call option|Asian call", "put|P|puts|floor|put option|Asian put"

OPTION_TYPES = Words(*OPTION_TYPE_FORMS, kind=OptionType)
STYLES = Words(
    "European|E|Eu|Eur|Euro|Asian|Asian option|European Asian|APO|TAPO|average price|average rate",
    "American|A|Am|Amer|American Asian",
    kind=ExerciseStyle,
)
STRIKE_KINDS = Words(
    "fixed|fix|fixed strike|average price|average rate",
    "floating|float|floating strike|average strike",
    kind=StrikeKind,
)
AVERAGE_KINDS = Words("arithmetic|A|arith", "geometric|G|geo|geom", kind=AverageKind)
