"""Damaged copies of a file, for testing that a reader only ever raises InputError."""

import contextlib
import warnings

from hypothesis import strategies as st

import twofluid as tf

_PIECES = [b"", b"nan", b"1e999", b"9" * 30, b"-1", b"\r\n", b"\xef\xbb\xbf", b"\xff"]
_PIECES += [bytes([byte]) for byte in b"0.,;-e\t\n \"'()#:\0"]


@st.composite
def mutations(draw, data):
    """The bytes with a few stretches cut, repeated or replaced."""
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.sampled_from(range(len(data) + 1)))
        end = start + draw(st.sampled_from([0, 0, 1, 1, 2, 5, 20, 10**6]))
        piece = draw(st.sampled_from([*_PIECES, data[start:end] * 2]))
        data = data[:start] + piece + data[end:]
    return data


@contextlib.contextmanager
def refusal_allowed():
    with contextlib.suppress(tf.InputError), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        warnings.simplefilter("error", RuntimeWarning)
        yield
