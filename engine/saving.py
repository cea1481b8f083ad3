"""Writing outputs: each whole or not at all, and several all or none.

They are drafted in the system's temporary folder, so that a run that is killed leaves nothing among the user's files.
"""

from __future__ import annotations

import errno
import os
import re
import shutil
import stat
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from guiju.engine.files import A_FOLDER, BAD_NAME
from guiju.units.messages import GuijuError, Text

Name = TypeVar("Name", bound="str | os.PathLike[str]")
_OURS = re.compile(r"\.guiju-[0-9a-f]{12}(\.\w+)?")
_ABANDONED_SECONDS = 24 * 3600
_WORTH_MOVING = 20_000_000  # a smaller draft is copied, and so takes its folder's group and access rights


def check_outputs(outputs: Iterable[str | os.PathLike[str]], inputs: Iterable[str | os.PathLike[str]] = ()) -> None:
    """Before any work is done: each can be written, and none is an input, by whatever name or link."""
    inputs = list(inputs)
    for path in outputs:
        for other in inputs:
            with suppress(OSError, ValueError):
                if Path(path).samefile(other):
                    cause = Text(
                        "it is an input of this run; choose another name", "该文件是本次计算的输入，请另取文件名"
                    )
                    raise _cannot_write(path, cause)
        with _target(path) as target, _spare(target.parent) as trial:
            if _mode_to_keep(target, path) is not None:
                # Windows refuses this while Excel or Word has the file open.
                target.open("rb+").close()
            trial.touch()


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    write_files({path: data})


def write_files(contents: Mapping[Name, bytes]) -> None:
    with drafting(contents) as drafts:
        for path, data in contents.items():
            drafts[path].write_bytes(data)


@contextmanager
def drafting(
    paths: Iterable[Name], inputs: Iterable[str | os.PathLike[str]] = (), last_look: Callable[[], None] = lambda: None
) -> Iterator[dict[Name, Path]]:
    """For each path an empty file with the same ending. If the block succeeds, all of these take their places.

    `last_look` may still stop that by raising, once all that is slow is over.
    """
    if not (paths := list(dict.fromkeys(paths))):
        yield {}
        return
    check_outputs(paths, inputs)
    _sweep(Path(tempfile.gettempdir()))
    with _spare(Path(tempfile.gettempdir())) as folder:
        drafts = {path: folder / f"{at}{Path(path).suffix}" for at, path in enumerate(paths)}
        try:
            folder.mkdir(0o700)
            for draft in drafts.values():
                draft.touch()
            yield dict(drafts)
        except OSError as error:
            where = Text(f" (it is drafted in {folder.parent})", f"（草稿位于 {folder.parent}）")
            raise _cannot_write(", ".join(map(str, paths)), _why_unwritable(error, folder) + where) from None
        _put_in_place(drafts, last_look)


def _put_in_place(drafts: Mapping[Name, Path], last_look: Callable[[], None]) -> None:
    """All that can be slow or fill the disk is done before the first file is replaced, and that can be undone."""
    with ExitStack() as spares, ExitStack() as undoing:
        ready = []
        for path, draft in drafts.items():
            with _target(path) as target:
                _sweep(target.parent)
                new, old = (spares.enter_context(_spare(target.parent)) for _ in range(2))
                mode = _mode_to_keep(target, path)
                if os.name == "nt" or draft.stat().st_size < _WORTH_MOVING:
                    shutil.copyfile(draft, new)
                else:
                    shutil.move(draft, new, shutil.copyfile)
                with new.open("rb+") as file:
                    os.fsync(file.fileno())
                if mode is not None:
                    # Some shared drives have no permissions to set.
                    with suppress(OSError):
                        new.chmod(mode)
                    _keep(target, old)
                ready.append((path, new, old if mode is not None else None))
        last_look()
        for path, new, kept in ready:
            with _target(path) as target:
                undoing.callback(_restore, target, kept)
                new.replace(target)
        undoing.pop_all()


def _keep(target: Path, old: Path) -> None:
    try:
        old.hardlink_to(target)
    except OSError:
        shutil.copy2(target, old)


def _restore(target: Path, old: Path | None) -> None:
    with suppress(OSError):
        old.replace(target) if old else target.unlink()


@contextmanager
def _target(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Through a link, as an ordinary save would go. What the system refuses in the block is said of `path`."""
    try:
        target = Path(os.path.realpath(path))
    except (OSError, ValueError):
        raise _cannot_write(path, BAD_NAME) from None
    try:
        yield target
    except OSError as error:
        raise _cannot_write(path, _why_unwritable(error, target)) from None


@contextmanager
def _spare(folder: Path) -> Iterator[Path]:
    """A name of our own in this folder. Whatever bears it is removed afterwards."""
    path = folder / f".guiju-{os.urandom(6).hex()}"
    try:
        yield path
    finally:
        _remove(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def _sweep(folder: Path) -> None:
    """What killed runs left here. No run that is still going has been silent for so long."""
    with suppress(OSError):
        for path in folder.glob(".guiju-*"):
            found = path.lstat()
            if _OURS.fullmatch(path.name) and time.time() - max(found.st_mtime, found.st_ctime) > _ABANDONED_SECONDS:
                _remove(path)


def _mode_to_keep(target: Path, name: str | os.PathLike[str]) -> int | None:
    """The permissions of the file to be replaced. A rename would ignore them, so they are checked here."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if stat.S_ISDIR(mode):
        raise _cannot_write(name, A_FOLDER)
    if not stat.S_ISREG(mode):
        raise _cannot_write(name, Text("it is not an ordinary file", "这不是普通文件"))
    if not mode & 0o222 or not os.access(target, os.W_OK):
        raise _cannot_write(name, Text("it is read-only", "文件为只读"))
    return stat.S_IMODE(mode)


def _why_unwritable(error: OSError, target: Path) -> Text:
    if isinstance(error, FileNotFoundError | NotADirectoryError) and not target.parent.is_dir():
        return Text("its folder does not exist", "所在文件夹不存在")
    if isinstance(error, PermissionError):
        return Text(
            "permission is denied; if it is open in Excel, Word or a PDF reader, close it and try again",
            "没有写入权限；若文件已在 Excel、Word 或 PDF 阅读器中打开，请关闭后重试",
        )
    if error.errno == errno.ENOSPC:
        return Text("the disk is full", "磁盘已满")
    return Text(error.strerror or str(error))


def _cannot_write(name: str | os.PathLike[str], cause: Text) -> GuijuError:
    return GuijuError(Text(f"cannot write {name}: ", f"无法写入 {name}：") + cause)
