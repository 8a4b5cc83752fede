"""Reading and writing OLGA's files, by their suffix."""

from typing import Any

from .._base.paths import PathLike, to_path, write_text
from .._base.saving import SavedResult
from .._errors import InputError
from .result_writer import format_results
from .translate import to_dataset

DECKS = ".genkey", ".key", ".inp"
RESULTS = ".tpl", ".ppl"


def read_olga(path: PathLike, fluid: Any = None) -> Any:
    """Read an OLGA deck (.genkey, .key, .inp), or its trends (.tpl) or profiles (.ppl).

    Parameters
    ----------
    path : str or Path
        The file.
    fluid : Fluid or path, optional
        For a deck, in place of the PVT table that it names.

    Returns
    -------
    Flowline, Network or xarray.Dataset
        A deck gives a `Flowline` if it is one pipe without equipment, else a `Network`.
        Its times, initial conditions and pigs are in ``run_settings``. Results give a
        variable for each series, named like ``"PT@OUTLET"``, in SI units.

    Warns
    -----
    UserWarning
        First, that this is a different case, if something that changes the flow is
        not carried over. A second warning lists the harmless rest.
    """
    # The readers are large, and would slow down every ``import twofluid``.
    from .deck.model import read_deck
    from .results import read_results

    suffix = to_path(path).suffix.lower()
    if suffix in DECKS:
        return read_deck(path, fluid)
    if suffix not in RESULTS:
        raise InputError(
            f"{path} is not an OLGA file: expected {', '.join(DECKS)}, .tpl or .ppl."
        )
    return read_results(path)


def write_olga(results: Any, path: PathLike) -> None:
    """Write an OLGA trend (.tpl) or profile (.ppl) file.

    Parameters
    ----------
    results : Profile, History or xarray.Dataset
        TwoFluid's own results, or series laid out as `read_olga` gives them.
    path : str or Path
        The file. Its suffix chooses the format.
    """
    suffix = to_path(path).suffix.lower()
    if isinstance(results, SavedResult):
        results = to_dataset(results, suffix)
    write_text(path, format_results(results, suffix))
