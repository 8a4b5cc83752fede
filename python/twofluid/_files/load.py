"""Opening any of our files."""

from pathlib import Path
from typing import Any

from .._atomic import PathLike, to_path
from .._errors import InputError
from .._olga import DECKS, RESULTS
from .._tables.text import read_text
from . import case, netcdf, version


def load(path: PathLike) -> Any:
    """Open a saved case, result or checkpoint. No code in a file is ever run.

    Parameters
    ----------
    path : str or Path
        A file that a ``save`` method wrote, or a case file written by hand.

    Returns
    -------
    object
        What was saved: a model or other input, its results, or a `Simulation`.

    Raises
    ------
    InputError
        With the file's name and the cause, if it is damaged, has a mistake, or is in
        the format of a later release.
    """
    file = to_path(path)
    if not is_netcdf(file):
        text = read_text(path, case.MAX_BYTES)
        with case.naming(path):
            if file.suffix.lower() in DECKS + RESULTS:
                raise InputError("This is an OLGA file: open it with tf.read_olga.")
            return case.loads(text, file.parent)
    from .checkpoint import from_contents as checkpoint
    from .results import from_contents as result

    with case.naming(path):
        contents = netcdf.read(file)
        kind = contents.attributes.get("twofluid_file")
        if kind not in ("result", "checkpoint"):
            raise InputError("TwoFluid did not write this NetCDF file. Try xarray.")
        version.check(contents.attributes, kind)
        try:
            return (result if kind == "result" else checkpoint)(contents)
        except InputError:
            raise
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            raise InputError(
                f"This {kind} file is incomplete or has been changed ({error!r}). "
                "Use the file as it was saved."
            ) from error


def is_netcdf(file: Path) -> bool:
    """Whether this is a readable file that starts as NetCDF does."""
    try:
        if not file.is_file():
            return False
        with open(file, "rb") as stream:
            return stream.read(4).startswith(netcdf.MARKS)
    except OSError:
        return False
