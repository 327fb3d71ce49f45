"""An xlsx file as a zip archive, whose parts are unpacked a little at a time."""

import io
import zipfile
from collections import deque
from collections.abc import Iterator
from pathlib import Path

from xlasian.errors import BadValue
from xlasian.inputs.xlsx.allowances import Allowances

_CHUNK_BYTES = 2**14  # few, as only the first rows of most sheets are wanted
_MAX_DIRECTORY_BYTES = 2_000_000  # which list some 25,000 parts
_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED  # all that xlsx allows; zipfile unpacks others with no limit


def unreadable(path: Path, cause: str) -> BadValue:
    """The refusal of a file that no spreadsheet would have written."""
    return BadValue(f"{path} cannot be read as xlsx ({cause}): save it again as xlsx or CSV")


class _ShortReads(io.BytesIO):
    """A file's bytes, which refuse a long read. zipfile makes only one, of the directory, and then lists it all."""

    def __init__(self, path: Path, data: bytes) -> None:
        super().__init__(data)
        self._path = path

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > _MAX_DIRECTORY_BYTES:
            raise unreadable(self._path, "it has too many parts")
        return super().read(size)


class Archive:
    """The parts of one file, and the allowances that they share."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path = path
        self.allowances = Allowances(path, len(data))
        self.zip_file = zipfile.ZipFile(_ShortReads(path, data))
        self.part_names = set(self.zip_file.namelist())


class Part:
    """One part of an archive. Refuses one that is missing, or is packed in an unknown way."""

    def __init__(self, archive: Archive, name: str) -> None:
        self.name = name
        self.path = archive.path
        self.allowances = archive.allowances
        if name not in archive.part_names:
            raise unreadable(self.path, f"it has no {name}")
        self._zip_file = archive.zip_file
        self._entry = archive.zip_file.getinfo(name)
        if self._entry.compress_type not in _METHODS:
            raise unreadable(self.path, f"{name} is packed in a way that xlsx does not allow")
        self._counted_bytes = 0

    def top_chunks(self) -> Iterator[bytes]:
        """The part's bytes, for a reader that may want few of them. zipfile gives no more than the stated size."""
        self._count_up_to(self._entry.compress_size)  # packed bytes take time even if they unpack to nothing
        with self._zip_file.open(self._entry) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                self._count_up_to(stream.tell())
                yield chunk

    def chunks(self) -> Iterator[bytes]:
        """The part's bytes. Refuses at once if there are too many."""
        self._count_up_to(self._entry.file_size)
        return self.top_chunks()

    def verify(self) -> None:
        """Fails if the part is damaged. Its checksum is compared only at its end, which its reader may not reach."""
        deque(self.chunks(), maxlen=0)

    def _count_up_to(self, byte_count: int) -> None:
        """Counts the part's first bytes as unpacked, but only once however often they are read."""
        if byte_count > self._counted_bytes:
            self.allowances.unpacked.spend(byte_count - self._counted_bytes, self.name)
            self._counted_bytes = byte_count
