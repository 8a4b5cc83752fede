"""OLGA's files."""

from typing import TYPE_CHECKING, Any

from .._atomic import PathLike, to_path, write_text
from .._errors import InputError

if TYPE_CHECKING:
    import xarray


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


def write_olga(results: "xarray.Dataset", path: PathLike) -> None:
    """Write an OLGA trend (.tpl) or profile (.ppl) file.

    Parameters
    ----------
    results : xarray.Dataset
        Series laid out as `read_olga` gives them.
    path : str or Path
        The file. Its suffix chooses the format.
    """
    from .result_writer import format_results

    write_text(path, format_results(results, to_path(path).suffix.lower()))
