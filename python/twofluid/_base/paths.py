"""Writing files so that an interruption leaves the earlier file whole."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError

PathLike = str | os.PathLike[str]


def to_path(path: PathLike) -> Path:
    """A user's path, with ~ expanded."""
    if not isinstance(path, (str, os.PathLike)) or "\0" in str(path):
        raise InputError(f"path must be the name of a file, got {path!r}.")
    return Path(os.path.expanduser(path))


def check_target(path: PathLike) -> Path:
    """The file that writing to a path would replace, if one can be written there."""
    target = Path(os.path.realpath(to_path(path)))
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
    if target.exists() and not target.is_file():
        raise InputError(
            f"Cannot write {path}: it is a folder or a device, not a file."
        )
    return target


@contextlib.contextmanager
def atomic_path(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of `path` if the block succeeds.

    It has the same folder and suffix, so any library can write to it.
    """
    target = check_target(path)
    temporary = target.with_name(f".partial-{uuid.uuid4().hex[:12]}{target.suffix}")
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
