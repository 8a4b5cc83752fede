"""The boundary with .NET: starts the runtime on first use, and moves arrays across."""

from __future__ import annotations

import atexit
import contextlib
import ctypes
import functools
import importlib
import importlib.util
import os
import re
import shutil
import signal
import sys
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, RangeWarning, SolverError

_ASSEMBLIES = Path(__file__).resolve().parent / "_runtime"
_CONFIG = _ASSEMBLIES / "TwoFluid.Host.runtimeconfig.json"
_HOSTFXR = {"win32": "hostfxr.dll", "darwin": "libhostfxr.dylib"}.get(
    sys.platform, "libhostfxr.so"
)
_LOAD_ASSEMBLY_AND_GET_FUNCTION_POINTER, _GET_FUNCTION_POINTER, _LOAD_ASSEMBLY = 5, 6, 7

_starting = threading.Lock()
_clr: Any = None
_owner: int | None = None  # The process that started the runtime.


def core(name: str) -> Any:
    """Return the solver's type ``TwoFluid.<name>``."""
    return _type("TwoFluid", name)


def to_net(values: ArrayLike) -> Any:
    """Copy numbers, flattened row by row, into a new ``double[]``."""
    return _copy_to_net(np.asarray(values, dtype=np.float64), "ReadDoubles")


def to_net_ints(values: ArrayLike) -> Any:
    """Copy integers, flattened row by row, into a new ``int[]``."""
    return _copy_to_net(np.asarray(values, dtype=np.int32), "ReadIntegers")


def to_net_strings(values: Iterable[str]) -> Any:
    """Copy strings into a new ``string[]``."""
    return _array_type("String")([str(value) for value in values])


def to_numpy(array: Any) -> NDArray[Any]:
    """Copy a .NET array of numbers into a numpy array that owns its memory."""
    if type(array) is not _array_of("Double"):
        with memoryview(array) as view:
            return np.array(view)
    values = np.empty(len(array))
    _copier("WriteDoubles")(array, values.ctypes.data)
    return values


@contextmanager
def translate_errors() -> Iterator[None]:
    """Raise .NET exceptions as `InputError` or `SolverError`."""
    _require_own_runtime()
    if _clr is not None and threading.current_thread() is threading.main_thread():
        _hear_signals()
    try:
        yield
    except Exception as error:
        if _clr is None or not isinstance(error, _type("System", "Exception")):
            raise
        raise _translated(error) from None


@functools.cache
def _hear_signals() -> None:
    """Have long calculations call back into Python, where Ctrl-C is then raised."""
    core("Numerics.Interruption").Listen(_type("System", "Action")(_let_signals_in))


def _let_signals_in() -> None:
    """Python runs any waiting signal handler on entering a function."""


def _translated(error: Any) -> Exception:
    wrappers = (
        _type("System", "AggregateException"),
        _type("System", "TypeInitializationException"),
        _type("System", "Reflection.TargetInvocationException"),
    )
    while isinstance(error, wrappers) and error.InnerException is not None:
        error = error.InnerException
    if isinstance(error, core("InputException")):
        return InputError(error.Message)
    if isinstance(error, core("SolverException")):
        return SolverError(error.Message)
    return SolverError(
        f"The solver failed unexpectedly ({type(error).__name__}): {error.Message}"
    )


def _array_type(element: str) -> Any:
    _require_own_runtime()
    return _array_of(element)


@functools.cache
def _array_of(element: str) -> Any:
    return _type("System", "Array")[_type("System", element)]


def _copy_to_net(values: NDArray[Any], method: str) -> Any:
    _require_own_runtime()
    flat = np.ascontiguousarray(values)
    return _copier(method)(flat.ctypes.data, flat.size)


@functools.cache
def _copier(method: str) -> Any:
    return getattr(core("Numerics.HostArrays"), method)


def _type(namespace: str, name: str) -> Any:
    _require_own_runtime()
    return _look_up(namespace, name)


@functools.cache
def _look_up(namespace: str, name: str) -> Any:
    # An import would find any folder of the namespace's name first.
    module = _started()._load_clr_module(ModuleSpec(namespace, None))
    return functools.reduce(getattr, name.split("."), module)


def _started() -> Any:
    """Return pythonnet's root module, with the solver loaded."""
    global _clr, _owner
    with _starting:
        if _clr is None:
            if not _CONFIG.exists():
                raise ImportError(
                    f"The solver is missing from {_ASSEMBLIES}. "
                    "Run `make build` in a checkout, or install the wheel."
                )
            if "clr" not in sys.modules:
                with _safe_from_forks():
                    _start_runtime(_dotnet_root())
            clr = importlib.import_module("clr")
            system = importlib.import_module("System")
            _require_runtime(system.Environment.Version.Major)
            # On .NET 10, `clr.AddReference` of pythonnet 3.0 takes no path.
            system.Reflection.Assembly.LoadFrom(str(_ASSEMBLIES / "TwoFluid.dll"))
            _clr, _owner = clr, os.getpid()
    return _clr


class _ClrImporter:
    """Has ``import clr`` start TwoFluid's runtime, unless the user chose another.

    A process holds one runtime. Left to itself, the `pythonnet` package starts Mono or
    the .NET Framework, and the solver runs on neither.
    """

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name != "clr" or not importlib.util.find_spec("pythonnet"):
            return None
        is_chosen = (
            os.environ.get("PYTHONNET_RUNTIME", "coreclr") != "coreclr"
            or any(key.startswith("PYTHONNET_CORECLR_") for key in os.environ)
            or importlib.import_module("pythonnet").get_runtime_info() is not None
        )
        loader: Any = self
        return None if is_chosen or not _CONFIG.exists() else ModuleSpec(name, loader)

    def create_module(self, spec: ModuleSpec) -> None:
        """The usual empty module serves, until pythonnet puts its own in its place."""

    def exec_module(self, module: Any) -> None:
        global _owner
        with _safe_from_forks():
            _start_runtime(_dotnet_root())
        _owner = os.getpid()


sys.meta_path.insert(0, _ClrImporter())


def _require_own_runtime() -> None:
    """Refuse to run in a forked copy, which lacks .NET's threads and would hang."""
    if _owner not in (None, os.getpid()):
        raise SolverError(
            "The solver cannot run in a process that was forked after its first use. "
            "Use threads, which run in parallel, or start the processes with "
            'multiprocessing.get_context("spawn").'
        )


@contextmanager
def _safe_from_forks() -> Iterator[None]:
    """Start .NET such that a forked child, whatever it runs, cannot harm its parent.

    By default the runtime keeps compiled code in memory that a child would share, and
    its signal handlers pass a child's SIGTERM on to the parent.
    """
    if sys.platform == "win32":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    handlers = {
        number: ctypes.create_string_buffer(256)  # Room for any struct sigaction.
        for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM)
    }
    for number, handler in handlers.items():
        sigaction(number, None, handler)
    shared_code = "DOTNET_EnableWriteXorExecute"
    chosen_by_user = shared_code in os.environ
    os.environ.setdefault(shared_code, "0")
    try:
        yield
    finally:
        if not chosen_by_user:
            del os.environ[shared_code]
        for number, handler in handlers.items():
            sigaction(number, handler, None)


def _require_runtime(major: int) -> None:
    if major < 10:
        raise ImportError(
            f"pythonnet has already started .NET {major}, and TwoFluid needs 10 or "
            "later. Restart Python, and put `import twofluid` before `import clr`."
        )


def _dotnet_root() -> Path:
    """Find the runtime that the wheel bundles, or else an installed one."""
    command = shutil.which("dotnet")
    for root in (
        _ASSEMBLIES / "dotnet",
        os.environ.get("DOTNET_ROOT"),
        command and Path(command).resolve().parent,
    ):
        if root and _hostfxr(Path(root)):
            return Path(root)
    raise ImportError(
        "No .NET runtime was found. Install .NET 10 or later and put `dotnet` on the "
        "PATH or set DOTNET_ROOT, or install the wheel, which bundles the runtime."
    )


def _hostfxr(root: Path) -> Path | None:
    found = sorted(
        root.glob(f"host/fxr/*/{_HOSTFXR}"),
        key=lambda path: [int(part) for part in re.findall(r"\d+", path.parent.name)],
    )
    return found[-1] if found else None


def _start_runtime(root: Path) -> None:
    """Start .NET and pythonnet, so that ``import clr`` works.

    pythonnet's shutdown, which takes a second and frees nothing that the end of the
    process does not, is never run.
    """
    if importlib.util.find_spec("pythonnet"):
        pythonnet = importlib.import_module("pythonnet")
        pythonnet.load("coreclr", runtime_config=str(_CONFIG), dotnet_root=str(root))
        atexit.unregister(pythonnet.unload)
        return

    host = ctypes.CDLL(str(_hostfxr(root)))
    context = ctypes.c_void_p()
    _check(
        host.hostfxr_initialize_for_runtime_config(
            _text(str(_CONFIG)), None, ctypes.byref(context)
        )
    )

    def hosting(kind: int, count: int) -> Any:
        address = ctypes.c_void_p()
        _check(host.hostfxr_get_runtime_delegate(context, kind, ctypes.byref(address)))
        return _function(address, *[ctypes.c_void_p] * count)

    load, find = hosting(_LOAD_ASSEMBLY, 3), hosting(_GET_FUNCTION_POINTER, 6)
    load_and_find = hosting(_LOAD_ASSEMBLY_AND_GET_FUNCTION_POINTER, 6)
    host.hostfxr_close(context)

    _check(load(_text(str(_ASSEMBLIES / "TwoFluid.Host.dll")), None, None))
    _call(find, "TwoFluid.Host.WarmUp, TwoFluid.Host", "Start", None)
    _call(
        load_and_find,
        str(_ASSEMBLIES / "Python.Runtime.dll"),
        "Python.Runtime.Loader, Python.Runtime",
        "Initialize",
    )


def _call(find: Any, *names: str | None) -> None:
    """Call the static method that a function of the hosting interface finds."""
    entry = ctypes.c_void_p()
    _check(find(*map(_text, names), None, None, ctypes.byref(entry)))
    _check(_function(entry, ctypes.c_char_p, ctypes.c_int)(b"", 0), highest_success=0)


def _text(text: str | None) -> Any:
    if text is None or sys.platform == "win32":
        return ctypes.c_wchar_p(text)
    return ctypes.c_char_p(os.fsencode(text))


def _function(address: ctypes.c_void_p, *arguments: Any) -> Any:
    return ctypes.cast(address, ctypes.CFUNCTYPE(ctypes.c_int, *arguments))


def _check(status: int, highest_success: int = 2) -> None:
    """Raise on a failure. The host's 1 and 2 mean that a runtime was already there."""
    if not 0 <= status <= highest_success:
        raise ImportError(
            f"The .NET runtime did not start (status {status & 0xFFFFFFFF:#x}). "
            "TwoFluid needs CPython 3.11 to 3.15, and .NET 10 or later, which its "
            "wheel bundles."
        )


@contextlib.contextmanager
def range_log(stacklevel: int = 2) -> Iterator[Any]:
    """A C# `RangeLog`, whose messages become warnings that many callers up."""
    log = core("Numerics.RangeLog")()
    with translate_errors():
        yield log
    for message in log.GetMessages():
        warnings.warn(message, RangeWarning, stacklevel=stacklevel + 3)
