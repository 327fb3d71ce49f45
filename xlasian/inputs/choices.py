"""The words for an option's terms, which several functions and a deal's legs share."""

OPTION_TYPES = "call|C|calls|cap|call option|Asian call", "put|P|puts|floor|put option|Asian put"
