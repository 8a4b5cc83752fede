"""Opening and decoding files."""

import codecs
import re
import stat
from collections.abc import Callable
from typing import BinaryIO

from .._base.paths import PathLike, to_path
from .._base.units import nearest
from .._errors import InputError

MAX_BYTES = 200_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(
    path: PathLike,
    limit: int = MAX_BYTES,
    check: Callable[[BinaryIO], None] | None = None,
) -> bytes:
    """A file's contents. One of more than `limit` bytes is refused unread.

    `check` may look through the open file first, and refuse it before it is in memory.
    """
    file = to_path(path)
    try:
        status = file.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"Cannot read {path}: it is a folder or a device.")
        if status.st_size > limit:
            raise InputError(
                f"{path} is {status.st_size / 1e6:,.1f} MB, and the limit for such a "
                f"file is {limit / 1e6:,g} MB. Split it, or thin it out."
            )
        if check:
            with file.open("rb") as stream:
                check(stream)
        return file.read_bytes()
    except FileNotFoundError:
        hint = nearest(file.name, [other.name for other in file.parent.glob("*")])
        raise InputError(f"There is no file {file.absolute()}.{hint}") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_text(
    path: PathLike, limit: int = MAX_BYTES, encoding: str | None = None
) -> str:
    r"""A text file in any common encoding, with every line end made "\n"."""
    return decode(read_bytes(path, limit), str(path), encoding)


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    """The text of a file's contents; `source` names the file in errors."""
    try:
        text = data.decode(encoding) if encoding else _detect(data)
    except (UnicodeError, LookupError, TypeError) as error:
        raise InputError(
            f"{source} cannot be decoded ({error}). Save it as UTF-8."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"{source} is not a text file. Save it as text, in UTF-8.")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:4096].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    # A few accents or unit signs are too little to detect an encoding from, so such
    # text is taken to be in the Western code page.
    if re.search(rb"[\x80-\xff]{4}", data[:100_000]):
        from charset_normalizer import from_bytes

        if (best := from_bytes(data[:100_000]).best()) is not None:
            return data.decode(best.encoding, errors="replace")
    return data.decode("cp1252", errors="replace")
