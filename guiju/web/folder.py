"""The folder that the workbench was started on: which names lie in it, and saving a rule file there."""

from __future__ import annotations

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from threading import Lock

from guiju.engine.files import decode, reading
from guiju.engine.language.outline import MAX_FILE_BYTES
from guiju.engine.language.searching import find_rule_files, is_rule_file, is_searched
from guiju.engine.rulebook import builtin_folder
from guiju.engine.saving import drafting
from guiju.units.messages import Text
from guiju.units.unit import quoted
from guiju.web.asking import Refusal
from guiju.web.guards import too_large

# What Windows forbids, or takes for a drive, a stream or a device. It is refused everywhere, since files are shared.
_UNPORTABLE = re.compile(
    r'[<>:"|?*\x00-\x1f\x7f\ud800-\udfff]|[. ]$|^ |^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)',
    re.IGNORECASE,
)
_LONGEST_PART, _MOST_PARTS = 200, 12


class Changed(Exception):
    """The file is no longer the version that the edit started from."""


@dataclass(frozen=True)
class Saved:
    text: str = ""
    version: str = ""  # empty where there is no such file
    crlf: bool = False


def is_plain_name(part: str) -> bool:
    return 0 < len(part.encode(errors="replace")) <= _LONGEST_PART and not _UNPORTABLE.search(part)


@dataclass(frozen=True)
class Folder:
    root: Path  # with no link in it
    _saving: Lock = field(default_factory=Lock)

    def inside(self, name: str) -> Path:
        """The name is judged before the disk is asked, since on Windows merely looking can open a device or a share."""
        parts = [part for part in name.replace("\\", "/").split("/") if part != "."]
        parts = parts[:-1] if len(parts) > 1 and not parts[-1] else parts
        if len(parts) > _MOST_PARTS or not all(map(is_plain_name, parts)):
            raise Refusal(
                Text(
                    f"{quoted(name)} is not a plain name inside the workbench's folder",
                    f"{quoted(name)} 不是工作文件夹内的有效名称",
                )
            )
        path = self.root
        for part in parts:
            path /= part
            # The second test finds a Windows junction.
            if os.path.islink(path) or Path(os.path.realpath(path)).parent != path.parent:  # noqa: PTH114 (never raises)
                raise Refusal(
                    Text(
                        f"{quoted(name)} is reached by a link, which the workbench does not follow",
                        f"{quoted(name)} 经由链接指向别处，工作台不跟随链接",
                    )
                )
        return path

    def rule_file(self, name: str) -> Path:
        path = self.inside(name)
        parts = path.relative_to(self.root).parts
        if not (parts and is_rule_file(path.name) and all(map(is_searched, parts))):
            raise Refusal(
                Text(
                    f"{quoted(name)}: a rule file's name ends in .rule or .examples, and no part of it is hidden",
                    f"{quoted(name)}：规则文件名应以 .rule 或 .examples 结尾，且不能是隐藏文件或位于隐藏文件夹中",
                )
            )
        if self._is_guijus(path):
            raise Refusal(Text(f"{quoted(name)} is a part of Guiju itself", f"{quoted(name)} 属于 Guiju 程序本身"))
        return path

    def _is_guijus(self, path: Path) -> bool:
        """In Guiju's own folder, the built-in rules and the tests' faulty ones are not the user's."""
        tests = builtin_folder().with_name("tests")
        return path.is_relative_to(builtin_folder()) or (self.root in tests.parents and path.is_relative_to(tests))

    def rule_names(self) -> list[str]:
        found = (path for path in find_rule_files(self.root) if not self._is_guijus(path))
        return [path.relative_to(self.root).as_posix() for path in found]

    def read(self, name: str) -> Saved:
        path = self.rule_file(name)
        if not os.path.isfile(path):  # noqa: PTH113 (never raises)
            return Saved()
        with reading(path) as file:
            data = file.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise Refusal(Text(f"{name}: ", f"{name}：") + too_large(MAX_FILE_BYTES).text)
        return Saved(decode(data, name), _version(data), b"\r\n" in data)

    def save(self, name: str, text: str, version: str) -> str:
        """Returns the new version. Raises Changed unless the file is still at `version`."""
        text = decode(b"\xef\xbb\xbf" + text.encode(), name)
        with self._saving:
            path, before = self.rule_file(name), self.read(name)
            data = text.replace("\n", "\r\n" if before.crlf else "\n").encode()
            if len(data) > MAX_FILE_BYTES:
                raise too_large(MAX_FILE_BYTES)
            if before.version != version:
                raise Changed
            path.parent.mkdir(parents=True, exist_ok=True)

            def refuse_if_changed() -> None:
                """Other programs know nothing of the lock."""
                if self.read(name).version != version:
                    raise Changed

            with drafting([path], last_look=refuse_if_changed) as drafts:
                drafts[path].write_bytes(data)
        return _version(data)


def _version(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
