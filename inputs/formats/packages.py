"""The XML parts of a zipped workbook, read a piece at a time so that no part is ever held whole."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache, partial
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from guiju.inputs.formats.sparse import Allowance, Damaged, TooLarge

MAX_UNPACKED_BYTES = 1_000_000_000
_PIECE = 65_536
_MAX_ELEMENT_BYTES = 4_000_000
_MAX_DEPTH = 40

Sieve = Callable[[Iterator[bytes]], Iterator[bytes]]
Found = tuple[str, Element, tuple[Element, ...]]


class Package:
    def __init__(self, data: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        self.parts = {_plain(part.filename): part for part in self.archive.infolist()}
        self.allowance = Allowance(min(max(50_000_000, 300 * len(data)), MAX_UNPACKED_BYTES))

    def __contains__(self, name: str) -> bool:
        return _plain(name) in self.parts

    def elements(self, name: str, *wanted: str, sieve: Sieve = iter) -> Iterator[Found]:
        """Each outermost element with a wanted name: that name, the element whole, and the elements around it.

        `sieve` is given the pieces of the part, and may keep back whole elements that it has a quicker way to read.
        """
        part = self.parts[_plain(name)]
        # No spreadsheet uses the other methods, and Python unpacks those without a bound.
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Damaged
        self.allowance.spend(part.file_size)
        builder = TreeBuilder()
        holder = builder.start("", {})
        parser, waited = XMLParser(target=builder), 0
        with self.archive.open(part) as file:
            for piece in sieve(iter(partial(file.read, _PIECE), b"")):
                # A document type could define entities, which multiply text.
                if not len(holder) and (waited or b"<!DOCTYPE" in piece.replace(b"\0", b"")):
                    raise Damaged
                parser.feed(piece)
                finished: list[Found] = []
                waited = 0 if _take(holder, wanted, (), finished, still_open=True) else waited + len(piece)
                if waited > _MAX_ELEMENT_BYTES:
                    raise TooLarge
                yield from finished
        parser.close()
        finished = []
        _take(holder, wanted, (), finished, still_open=False)
        yield from finished


def _take(
    parent: Element, wanted: Collection[str], around: tuple[Element, ...], finished: list[Found], *, still_open: bool
) -> bool:
    """Moves what is finished out of the tree, and says whether there was any. The last child may be unfinished."""
    if len(around) > _MAX_DEPTH:
        raise Damaged
    count, taken = max(len(parent) - still_open, 0), False
    for at, child in enumerate(parent):
        if (name := local(child.tag)) not in wanted:
            taken |= bool(len(child)) and _take(child, wanted, (*around, child), finished, still_open=at == count)
        elif at < count:
            finished.append((name, child, around))
    del parent[:count]
    return taken or count > 0


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """Without its namespace, of which each format has several."""
    return name.rpartition("}")[2]


def attributes(element: Element | None) -> dict[str, str]:
    return {} if element is None else {local(key): value for key, value in element.items()}


def _plain(name: str) -> str:
    """Some programs on Windows write backslashes, and Excel minds neither these nor capitals."""
    return name.replace("\\", "/").lstrip("/").lower()
