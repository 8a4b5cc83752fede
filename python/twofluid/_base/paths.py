"""Writing files so that an interruption leaves the earlier file whole."""

import contextlib
import os
import re
import shutil
import socket
import time
import uuid
import zlib
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError, brief

PathLike = str | os.PathLike[str]

#: A temporary file's name has its writer's machine and process.
_TEMPORARY = re.compile(r"\.partial-(?:([0-9a-f]{8})-(\d{1,9})-)?[0-9a-f]{12}(\.\w+)?")
#: One that another machine has not touched for this long is abandoned, s.
_STALE_AFTER = 3600


def to_path(path: PathLike) -> Path:
    """A user's path, with ~ expanded."""
    if not isinstance(path, (str, os.PathLike)) or "\0" in str(path):
        raise InputError(f"path must be the name of a file, got {brief(path)}.")
    return Path(os.path.expanduser(path))


def check_target(path: PathLike) -> Path:
    """The file that writing to a path would replace, if one can be written there."""
    target = Path(os.path.realpath(to_path(path)))
    if len(target.name.encode(errors="replace")) > 255:
        raise InputError(f"Cannot write {path}: its name is too long.")
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
    if target.exists() and not target.is_file():
        raise InputError(
            f"Cannot write {path}: it is a folder or a device, not a file."
        )
    return target


def check_writable(path: PathLike) -> None:
    """Refuse now a path that could not be written later, by trying its folder."""
    target = check_target(path)
    temporary = _temporary(target)
    try:
        temporary.touch()
        temporary.unlink()
        if os.name == "nt" and target.exists():  # Excel locks a file that it has open
            target.open("rb+").close()
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _machine() -> str:
    return f"{zlib.crc32(socket.gethostname().encode()):08x}"


def _temporary(target: Path) -> Path:
    unique = f"{_machine()}-{os.getpid()}-{uuid.uuid4().hex[:12]}"
    return target.with_name(f".partial-{unique}{target.suffix}")


def _clear_stale(folder: Path) -> None:
    """Remove the temporary files of writers that were killed."""
    for file in folder.glob(".partial-*"):
        if found := _TEMPORARY.fullmatch(file.name):
            with contextlib.suppress(OSError):
                is_old = time.time() - file.stat().st_mtime > _STALE_AFTER
                if is_old or (found[1] == _machine() and _has_ended(int(found[2]))):
                    file.unlink()


def _has_ended(process: int) -> bool:
    if os.name != "posix":
        return False
    try:
        os.kill(process, 0)  # sends nothing, and only asks whether it is there
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


@contextlib.contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of `path` if the block succeeds.

    It has the same folder and suffix, so any library can write to it.
    """
    target = check_target(path)
    _clear_stale(target.parent)
    temporary = _temporary(target)
    try:
        yield temporary
        with open(temporary, "rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_text(path: PathLike, text: str) -> None:
    """Write UTF-8 text atomically, with its line ends as given."""
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode())
