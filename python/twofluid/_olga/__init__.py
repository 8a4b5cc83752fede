"""OLGA's files."""

from typing import Any

from .._atomic import PathLike, to_path, write_text
from .._errors import InputError
from .._files.saving import SavedResult


def read_olga(path: PathLike, fluid: Any = None) -> Any:
    """Read an OLGA trend (.tpl) or profile (.ppl) file.

    Parameters
    ----------
    path : str or Path
        The file.
    fluid : Fluid, optional
        Not needed for results.

    Returns
    -------
    xarray.Dataset
        A variable for each series, named like ``"PT@OUTLET"``, in SI units.
    """
    if to_path(path).suffix.lower() not in (".tpl", ".ppl"):
        raise InputError(f"{path} is not an OLGA file: expected .tpl or .ppl.")
    from .results import read_results

    return read_results(path)


def write_olga(results: Any, path: PathLike) -> None:
    """Write an OLGA trend (.tpl) or profile (.ppl) file.

    Parameters
    ----------
    results : Profile, History or xarray.Dataset
        Our own results, or series laid out as `read_olga` gives them.
    path : str or Path
        The file. Its suffix chooses the format.
    """
    from .result_writer import format_results
    from .translate import to_dataset

    suffix = to_path(path).suffix.lower()
    if isinstance(results, SavedResult):
        results = to_dataset(results, suffix)
    write_text(path, format_results(results, suffix))
