"""Reading users' text files in whatever encoding they come."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from guiju.units.messages import GuijuError, Text, did_you_mean

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_STARTS = (b"PK\x03\x04", b"%PDF-", b"\xd0\xcf\x11\xe0", b"\x89PNG")
_CONTROLS = tuple(chr(code) for code in (*range(9), *range(14, 26)))
# A run of characters beyond ASCII, with the character on each side.
_WESTERN = re.compile(
    r"""(?![a-z][À-ÖÙ-Þ]|.[ß-öù-ÿ][A-Z]|.[¨©][@-~]) .[^\ufffd].  # alone, but not as in GBK's 镕 (éF) or ㎡ (©O)
    | [A-Za-z][ß-öø-ÿ]{2}[a-z] | [a-z](?:éé|çà|ää|öö|öß|üß|ñí|ñó|ñá|çã|çõ). | .(?:Öß|Üß|ÇÃ|ÇÕ)[A-Za-z]
    | .(?:\xa0[^\ufffd]|[²³°]\xa0|[‘“„][À-ÿ]|[à-ÿ²³][’”…]).
    | [^A-Za-z]«\xa0[À-ÿ][a-z] | [a-z][à-ÿ]\xa0».""",
    re.VERBOSE | re.DOTALL,
)

A_FOLDER = Text("it is a folder, not a file", "这是文件夹，不是文件")
NOT_TEXT = Text(
    "it is not text in UTF-8, UTF-16, GBK or Windows-1252; save it as plain text in UTF-8",
    "文件不是 UTF-8、UTF-16、GBK 或 Windows-1252 编码的文本，请另存为 UTF-8 纯文本",
)
BAD_NAME = Text("this is not a valid file name", "文件名无效")


@contextmanager
def reading(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A file open for reading, or an error that says why it is not."""
    path = Path(path)
    try:
        if path.is_dir():
            raise cannot_read(path, A_FOLDER)
        file = path.open("rb")
    except (FileNotFoundError, NotADirectoryError):
        raise cannot_read(path, Text("no such file", "文件不存在") + _similar_file(path)) from None
    except PermissionError:
        cause = Text("permission is denied, or another program has locked it", "没有权限，或文件被其他程序锁定")
        raise cannot_read(path, cause) from None
    except OSError as error:
        raise cannot_read(path, Text(error.strerror or str(error))) from None
    except ValueError:
        raise cannot_read(path, BAD_NAME) from None
    with file:
        yield file


def read_text(path: str | os.PathLike[str], limit_bytes: int) -> str:
    """The text of a file of at most `limit_bytes`, with every line ending as \\n."""
    with reading(path) as file:
        data = file.read(limit_bytes + 1)
    if len(data) > limit_bytes:
        limit = f"{limit_bytes / 1e6:.2g} MB" if 1e5 <= limit_bytes < 1e8 else f"{limit_bytes:,} bytes"
        raise cannot_read(path, Text(f"it is larger than the limit of {limit}", f"文件超过 {limit} 的上限"))
    return decode(data, str(path))


def decode(data: bytes, name: str | os.PathLike[str]) -> str:
    """Text from UTF-8, UTF-16, GB 18030 (which includes GBK) or Windows-1252, with every line ending as \\n."""
    for encoding in likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if not has_controls(text):
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise cannot_read(name, not_text(data))


def not_text(data: bytes) -> Text:
    """In a file that is text but for a stray byte, with that byte's line."""
    text = data.decode("utf-8", "replace")
    strays = [found.start() for found in islice(re.finditer("[\ufffd\x00-\x08\x0e-\x19]", text[:-1]), 11)]
    if not 0 < len(strays) <= 10:
        return NOT_TEXT
    line = text.count("\n", 0, strays[0]) + 1
    return NOT_TEXT + Text(f" (see line {line})", f"（见第 {line} 行）")


def has_controls(text: str) -> bool:
    return any(control in text for control in _CONTROLS)


def likely_encodings(data: bytes) -> tuple[str, ...]:
    """The encodings to try, in order, for a file that starts with `data`."""
    if data.startswith(_BINARY_STARTS):
        return ()
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if b"\0" not in data:
        if _chinese_by_chance_utf8(data):
            return ("gb18030", "utf-8")
        return ("utf-8", "cp1252" if _is_western(data) else "gb18030")
    # In UTF-16 each ASCII character has a zero byte, always on the same side.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) < max(len(data) / 20, 3 * min(even, odd)):
        return ()
    return ("utf-16-le",) if odd > even else ("utf-16-be",)


def _chinese_by_chance_utf8(data: bytes) -> bool:
    """A few characters in GBK can be valid UTF-8 too: 墙 is ǽ. Such letters give it away."""
    if data.isascii() or re.search(b"[\xe0-\xff\x80-\xa0]", data):
        return False
    return bool(re.search("[\u01c0-\u0217\u0220-\u02b7\u0500-\u05cf]", data.decode("utf-8", "ignore")))


def _is_western(data: bytes) -> bool:
    """Most bytes of Windows-1252 are valid GBK too, and the reverse, so the spelling decides.

    Western text has a sign or an accent here and there. Chinese, read as Western, is runs of them in any case.
    """
    runs = islice(re.finditer(b"[\x80-\xff]+", data), 0 if data.isascii() else 500)
    votes = 0
    for run in runs:
        before, after = data[max(run.start() - 1, 0) : run.start()] or b" ", data[run.end() : run.end() + 1] or b" "
        text = (before + run[0][:9] + after).decode("cp1252", "replace")
        votes += 1 if _WESTERN.fullmatch(text) else -2
    return votes > 0


def _similar_file(path: Path) -> Text:
    try:
        return did_you_mean(path.name, sorted(each.name for each in path.parent.iterdir() if each.suffix))
    except OSError:
        return Text("")


def cannot_read(name: str | os.PathLike[str], cause: Text) -> GuijuError:
    return GuijuError(Text(f"cannot read {name}: ", f"无法读取 {name}：") + cause)
