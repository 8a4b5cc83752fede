"""Writing a result in the format that its suffix names."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.paths import PathLike, check_writable, to_path
from .._errors import InputError
from .._olga.files import RESULTS, write_olga
from .._olga.result_writer import format_results
from .._olga.translate import to_dataset
from .._results.result import Result
from . import netcdf
from .netcdf import Contents
from .report.report import write_report
from .results import header, variables_of
from .trends import write_csv
from .workbook import check_workbook, write_workbook


def save_result(result: Any, path: PathLike) -> None:
    """Write a result in the format that the suffix names."""
    suffix = check_suffix(path)
    if suffix == ".nc":
        contents = Contents(header(result), variables_of(result))
        contents.attributes["checksum"] = netcdf.checksum(contents)
        netcdf.write(path, contents, "time" * np.ndim(result.time))
    elif suffix == ".csv":
        _write_csv(result, path)
    elif suffix == ".xlsx":
        write_workbook(result, path)
    elif suffix in (".html", ".htm"):
        write_report(result, path)
    else:
        write_olga(result, path)


def check_output(path: PathLike, first: Any, count: int) -> None:
    """Refuse a file that cannot take a run of `count` times that starts so."""
    check_writable(path)
    suffix = check_suffix(path)
    if suffix == ".xlsx":
        check_workbook(first, count)
    elif suffix in RESULTS:
        format_results(to_dataset(first, suffix), suffix)


def check_suffix(path: PathLike) -> str:
    """The suffix of a name that a result can be saved under."""
    suffix = to_path(path).suffix.lower()
    if suffix not in (".nc", ".csv", ".xlsx", ".html", ".htm", *RESULTS):
        raise InputError(
            f"Cannot tell the format of {str(path)!r}. End the name in .nc, which "
            "tf.load reads back, or in .csv, .xlsx, .html, .tpl or .ppl."
        )
    return suffix


def _write_csv(result: Any, path: PathLike) -> None:
    if isinstance(result, Result):
        result.to_csv(path)
    else:
        write_csv(result, path)
