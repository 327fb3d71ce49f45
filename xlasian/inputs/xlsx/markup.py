"""A part's XML, parsed as a stream. No tree is built, so an element that nobody asks for takes no memory.

Elements are known by their names without any namespace. That is all it takes to read Strict Open XML too.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from xml.parsers import expat

from xlasian.errors import BadValue
from xlasian.inputs.xlsx.allowances import ATTRIBUTE_WORK, ELEMENT_WORK
from xlasian.inputs.xlsx.archive import Part, unreadable

MAX_LETTERS = 1_000_000  # in a tag or a text; a cell of Excel's holds 32,767
_MAX_DEPTH = 100  # of elements within elements; a spreadsheet writes about 10
_MAX_NAMES = 5000  # of elements and attributes, each of which the parser keeps; a spreadsheet writes a few hundred

Attributes = dict[str, str]
Starts = Mapping[str, Callable[[Attributes], object]]  # by an element's name, what to do with its attributes
Ends = Mapping[str, Callable[[str], object]]  # and what to do at its end, with the text since the last start tag


def parse(part: Part, starts: Starts) -> None:
    """Parses the whole of a part, for the attributes of some of its elements."""
    deque(steps(part, part.chunks(), starts, {}), maxlen=0)


def steps(part: Part, chunks: Iterable[bytes], starts: Starts, ends: Ends) -> Iterator[None]:
    """Parses one chunk of a part at each step, so that its reader can stop when it has what it needs.
    Refuses XML that would take much time or memory."""
    pieces: list[str] = []  # of the text since the last start tag
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        pieces.clear()
        if handle := starts.get(without_prefix(tag) if ":" in tag else tag):
            handle(attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if handle := ends.get(without_prefix(tag) if ":" in tag else tag):
            handle("".join(pieces))
        pieces.clear()

    def refuse_entities(name: str, system_id: str | None, public_id: str | None, has_declarations: bool) -> None:
        if has_declarations:
            raise unreadable(part.path, f"{part.name} declares XML entities")

    names: dict[str, str] = {}
    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    parser.StartDoctypeDeclHandler = refuse_entities

    given_bytes = parsed_bytes = 0
    for chunk in chunks:
        parser.Parse(chunk)
        given_bytes += len(chunk)
        parsed_bytes = max(parsed_bytes, parser.CurrentByteIndex)  # which is -1 while the parser waits for more
        unfinished_bytes = given_bytes - parsed_bytes  # of a tag, which is scanned again with each chunk
        if max(unfinished_bytes, sum(map(len, pieces))) > MAX_LETTERS:
            raise too_long(part)
        if depth > _MAX_DEPTH:
            raise unreadable(part.path, f"{part.name} is nested over {_MAX_DEPTH} deep")
        if len(names) > _MAX_NAMES:
            raise unreadable(part.path, f"{part.name} has over {_MAX_NAMES:,} kinds of element and attribute")
        part.allowances.work.spend(_work(chunk) + unfinished_bytes, part.name)
        yield
    parser.Parse(b"", True)
    yield


def without_prefix(name: str) -> str:
    """An element's or an attribute's name, without the prefix that stands for its namespace."""
    return name.rpartition(":")[2]


def too_long(part: Part) -> BadValue:
    """The refusal of a part for the length of one tag or text."""
    return unreadable(part.path, f"{part.name} has a tag or a text of over {MAX_LETTERS:,} letters")


def _work(chunk: bytes) -> int:
    """About how much work it is to parse these bytes."""
    elements = chunk.count(b"<") - chunk.count(b"</")
    return len(chunk) + ELEMENT_WORK * elements + ATTRIBUTE_WORK * chunk.count(b"=")
