"""The grammar of a structure in a broker's words. It looks only a few tokens ahead, so its time is linear.

structure = term { [joiner] term } { remark }                 buy 60 put, sell 80 call x70.50 35d
joiner    = "," | ";" | "&" | "and" | "/" | "vs"
remark    = ("x" | "vs" | "ref") price | number "d" | "live" | "costless"

term_grammar.py has a term, and strike_grammar.py its strikes.
"""

from itertools import pairwise
from typing import NamedTuple

from xlasian import inputs
from xlasian.desk.deal import strike_grammar, structure_names, structure_tokens, term_grammar
from xlasian.desk.deal.structure_tokens import BEFORE_REFERENCE, DELTA, JOINERS, LIVE, SELLING_WORDS, SIGNS, VERSUS
from xlasian.desk.deal.structures import Structure
from xlasian.desk.deal.term_grammar import WrittenTerm
from xlasian.errors import BadValue
from xlasian.inputs.notes import Doubt
from xlasian.inputs.tokens import TokenStream

_AROUND_REMARKS = ",", ";", "(", ")", "."


class _JoinedTerm(NamedTuple):
    """A term, with what joins it to the one before."""

    joiner: str  # one of JOINERS, or blank
    term: WrittenTerm


def parse(name: str, text: str) -> Structure:
    """The structure that a text gives. Refuses if any of its tokens is not accounted for."""
    stream = structure_tokens.stream(text)
    stream.accept(";")
    joined = [_JoinedTerm("", term_grammar.term(name, stream))]
    while not _is_at_remarks(stream):
        _check_no_premium(name, stream)
        joiner = stream.accept(*JOINERS)
        if joiner in VERSUS:
            stream.accept(".")
        elif joiner in (",", ";"):
            joiner = stream.accept("and", *VERSUS) or joiner
        joined.append(_JoinedTerm(joiner, term_grammar.term(name, stream)))

    terms = [term for _, term in joined]
    signed = zip(_signs(name, joined), (term.unsided for term in terms), strict=True)
    structure = Structure(
        terms=[unsided._replace(quantity=sign * unsided.quantity) for sign, unsided in signed],
        ambiguous_minus=next((term.text for term in reversed(terms) if term.has_ambiguous_minus), ""),
        is_costless=any(term.is_costless for term in terms),
        doubts=[*(doubt for term in terms for doubt in term.doubts), *_doubts_of_sides(name, terms)],
        has_sides=any(term.side for term in terms),
    )
    return _with_remarks(name, stream, structure)


def _signs(name: str, joined: list[_JoinedTerm]) -> list[float]:
    """1 for each term that is bought and -1 for each that is sold. Refuses a term whose side is not certain."""
    signs: list[float] = []
    for place, (joiner, term) in enumerate(joined):
        own_sign = -1.0 if term.side in ("-", *SELLING_WORDS) else 1.0
        if joiner in VERSUS:
            signs.append(_sign_after_versus(name, term, own_sign, signs))
            continue
        if place and not term.side:
            _check_side_is_plain(name, joined[place - 1], joiner, term)
        signs.append(own_sign)
    return signs


def _sign_after_versus(name: str, term: WrittenTerm, own_sign: float, earlier_signs: list[float]) -> float:
    """The sign of the term after vs, which is the opposite of those before it. Refuses if that is not certain."""
    sign = -earlier_signs[-1]
    if (term.side and own_sign != sign) or (not term.side and len(set(earlier_signs)) > 1):
        raise BadValue(
            f"{name} has vs before {inputs.shown(term.text)}, which could then be bought or sold: leave vs out, and "
            "write buy or sell before each leg"
        )
    return sign


def _check_side_is_plain(name: str, before: _JoinedTerm, joiner: str, term: WrittenTerm) -> None:
    """Refuses a term with no side of its own, where a word before it could reach it, or where a slash joins it."""
    text = inputs.shown(term.text)
    if joiner == "/":
        raise BadValue(
            f"{name} has a slash before {text}, which desks read as buying both legs, or as selling either one: write "
            "strangle, producer collar or consumer collar, or buy or sell before each leg"
        )
    reaching_word = before.joiner if before.joiner in VERSUS else before.term.side
    if reaching_word in (*VERSUS, *SELLING_WORDS):
        raise BadValue(
            f"{name} has {reaching_word} and then {text}, which could be sold too, or bought: write buy or sell "
            "before it"
        )


def _doubts_of_sides(name: str, terms: list[WrittenTerm]) -> list[Doubt]:
    """The doubts of sides that are read as written, but are often meant otherwise."""
    doubts = []
    for before, term in pairwise(terms):
        if before.side in SELLING_WORDS and term.side in SIGNS and not term.has_quantity:
            evidence = f"{name} has {before.side} and then {inputs.shown(term.text)}, which is read by its own sign"
            doubts.append(Doubt(evidence, "write buy or sell before each leg"))
    names = {inputs.squeeze(term.name).removesuffix("s") for term in terms}
    if "floor" in names and names & {"cap", "ceiling"} and not any(term.side for term in terms):
        evidence = f"{name} has a floor and a cap, which are read as both bought, though a collar sells one"
        doubts.append(Doubt(evidence, "write buy or sell before each"))
    return doubts


def _check_no_premium(name: str, stream: TokenStream) -> None:
    """Refuses what follows a whole term, if it is a premium or a size, which have arguments of their own."""
    is_size = stream.peek().is_number and stream.peek(1).text in ("x", "lots") and not stream.peek(2).text
    if is_size or stream.peek().text in ("@", "at", "for"):
        raise BadValue(
            f"{name} ends with {inputs.shown(stream.rest())}, which is no leg: give a premium as quote, and a size "
            "as lots"
        )


def _is_at_remarks(stream: TokenStream) -> bool:
    """Whether the terms are over. After vs, a price with a name is another term, and one without is the reference."""
    start = stream.place
    while stream.accept(*_AROUND_REMARKS):
        pass
    if stream.accept(*VERSUS):
        stream.accept(".")
        stream.accept("-")
        stream.accept("$")
        is_price = stream.take().is_number
        stream.accept("k")
        is_remark = is_price and (stream.is_at_end or stream.peek().text in _AROUND_REMARKS or _is_at_aside(stream))
    else:
        is_remark = stream.is_at_end or stream.peek().text in BEFORE_REFERENCE or _is_at_aside(stream)
    stream.place = start
    return is_remark


def _is_at_aside(stream: TokenStream) -> bool:
    """Whether a remark other than the reference price is next. It may leave the stream further on."""
    if stream.peek().text == LIVE or _delta_length(stream):
        return True
    return structure_names.says_only_costless(term_grammar.take_name(stream))


def _delta_length(stream: TokenStream) -> int:
    """How many tokens the broker's delta has, as in -35% delta, if it is next; otherwise 0."""
    length = int(stream.peek().text in SIGNS)
    if not stream.peek(length).is_number:
        return 0
    length += 2 if stream.peek(length + 1).text == "%" else 1
    return length + 1 if stream.peek(length).text in DELTA else 0


def _with_remarks(name: str, stream: TokenStream, structure: Structure) -> Structure:
    """Takes all that is left, as remarks on the structure. Refuses anything else, and remarks that disagree."""
    is_live = False
    while not stream.is_at_end:
        start = stream.place
        if stream.accept(*_AROUND_REMARKS):
            continue
        if stream.accept(LIVE):
            is_live = True
        elif structure.delta is None and _delta_length(stream):
            structure = structure._replace(delta=_delta(name, stream))
        elif structure.reference is None and stream.accept(*BEFORE_REFERENCE):
            stream.accept(".", ":", "@")
            structure = structure._replace(reference=strike_grammar.price(name, stream))
        elif structure_names.says_only_costless(term_grammar.take_name(stream)):
            structure = structure._replace(is_costless=True)
        else:
            stream.place = start
            raise BadValue(
                f"{name} ends with {inputs.shown(stream.rest())}, which is not read: after the legs write only one "
                "reference price and one delta, as in x70.50 35d, and give a premium as quote"
            )
    if is_live and structure.reference is not None:
        raise BadValue(f"{name} says live, which has no reference price, and gives one too: leave one of them out")
    return structure


def _delta(name: str, stream: TokenStream) -> float:
    """Takes the broker's delta, as a fraction with no sign. Refuses one that is a strike, as in 25d put."""
    start = stream.place
    end = start + _delta_length(stream)
    stream.accept(*SIGNS)
    size = stream.take().value(name)
    is_fraction = size < 1 and stream.peek().text != "%"
    stream.place = end
    if structure_names.shape_called(term_grammar.take_name(stream)):
        raise strike_grammar.by_delta_refusal(name, stream.written_since(start))
    stream.place = end
    return size if is_fraction else size / 100
