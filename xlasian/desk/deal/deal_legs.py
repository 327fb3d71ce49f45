"""The reader of a deal's legs: in a broker's words, such as 60/80 collar; or as rows of quantity, type and strike."""

from xlasian import inputs
from xlasian.desk.deal import strike_grammar, structure_grammar, structure_names, structure_tokens, term_grammar
from xlasian.desk.deal.strike_grammar import WrittenStrikes
from xlasian.desk.deal.structure_names import StructureName
from xlasian.desk.deal.structures import SOUGHT, Structure, WrittenStrike
from xlasian.errors import BadValue, OutOfRange
from xlasian.inputs import Rows, lists

MAX_LEGS = 600
LONGEST_TEXT = 32_767  # letters, which is all that a cell holds
_NO_NAMES = structure_tokens.KEYWORDS | {"k", "to"}  # the words that strikes alone may have
_WORDS_FOR_ONE_OPTION = "vanilla", "outright", "asian", "apo", "option"
_COLUMNS = "quantity qty ratio size", "type kind option call put c p", "strike k price"  # the words of each heading


def read(name: str, value: object) -> Structure | None:
    """Reads a deal's legs from text or from rows; None if all is blank. Refuses too many, and more than one ?."""
    rows = lists.named_rows(value, _COLUMNS)
    if not rows:
        return None
    is_one_cell = len(rows) == len(rows[0]) == 1
    structure = structure_grammar.parse(name, _text(name, rows[0][0])) if is_one_cell else _of_rows(name, rows)
    if sum(term.strikes.count(SOUGHT) for term in structure.terms) > 1:
        raise BadValue(f"{name} has more than one ?: a premium settles only one strike")
    leg_count = sum(term.shape.leg_count for term in structure.terms)
    if leg_count > MAX_LEGS:
        raise OutOfRange(f"{name} has {leg_count} legs: give at most {MAX_LEGS}")
    return structure


def are_several(value: object) -> bool:
    """Whether a range holds several whole structures, each for a price of its own."""
    structures = [cell for row in inputs.as_block(value) for cell in row if is_whole_structure(cell)]
    return len(structures) > 1


def is_whole_structure(cell: object) -> bool:
    """Whether a cell is text with both a strike and a name, such as 72 call, whether or not it can be read."""
    if not isinstance(cell, str) or len(cell) > LONGEST_TEXT:
        return False
    stream = structure_tokens.stream(cell)
    stream.accept(*structure_tokens.SIDES)
    if written_name := term_grammar.take_name(stream):
        stream.accept(*structure_tokens.BEFORE_STRIKES)
        return structure_names.shape_called(written_name) is not None and strike_grammar.starts_at(stream)
    if not strike_grammar.starts_at(stream):
        return False
    while not stream.is_at_end:
        token = stream.take()
        if token.is_word and token.text not in _NO_NAMES:
            return True
    return False


def says_only_one_option(cell: object) -> bool:
    """Whether a cell says that a trade is one option on the average, and not which type."""
    return inputs.squeeze(str(cell)) in _WORDS_FOR_ONE_OPTION


def _text(name: str, cell: object) -> str:
    """A cell's text. Refuses an error, and text that is too long."""
    inputs.refuse_excel_error(name, cell)
    text = inputs.shown(cell) if isinstance(cell, float) else str(cell)
    if len(text) > LONGEST_TEXT:
        raise BadValue(
            f"{name} has over {LONGEST_TEXT:,} characters: enter a structure such as {term_grammar.EXAMPLES}"
        )
    return text


def _of_rows(name: str, rows: Rows) -> Structure:
    """The structure that rows of quantity, type and strike give. A row may also be such as 1, collar, 60/80."""
    if len(rows[0]) != len(_COLUMNS):
        raise BadValue(f"{name} is {len(rows)} by {len(rows[0])}: give text, or rows of quantity, type and strike")
    terms, doubts = [], []
    is_costless = False
    for quantity_cell, type_cell, strike_cell in inputs.filled(name, rows):
        quantity = inputs.number(f"the quantity in {name}", quantity_cell)
        named = _name_in_cell(name, type_cell)
        strikes = _strikes_in_cell(f"the strike in {name}", strike_cell)
        terms.append(term_grammar.sized(name, quantity, named.shape, strikes.strikes))
        is_costless |= named.is_costless
        doubts += [strikes.doubt] if strikes.doubt else []
    return Structure(terms, is_costless=is_costless, doubts=doubts)


def _name_in_cell(name: str, cell: object) -> StructureName:
    """Reads a structure's name, with any ratio before it."""
    stream = structure_tokens.stream(_text(f"the structure in {name}", cell))
    ratio = term_grammar.take_ratio(name, stream)
    return structure_names.read(name, stream.rest(), ratio)


def _strikes_in_cell(name: str, cell: object) -> WrittenStrikes:
    """Reads a number, or strikes as a broker writes them."""
    is_number = not isinstance(cell, str) or ("%" not in cell and inputs.attempted(inputs.number, cell) is not None)
    if is_number:
        return WrittenStrikes([WrittenStrike(inputs.number(name, cell))], has_slash=False)
    stream = structure_tokens.stream(_text(name, cell))
    strikes = strike_grammar.strikes(name, stream)
    if not stream.is_at_end:
        raise BadValue(f"{name} is {inputs.shown(cell)}: enter a price, ATM or ?, or several such as 60/80")
    return strikes
