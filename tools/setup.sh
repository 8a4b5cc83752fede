#!/bin/sh
# Creates .venv with the package and its development tools: by pip where a package
# index answers, and otherwise on top of Debian's packages.
set -eu
python=${1:-python3}
log=build/pip.log

debian="black mkdocs mypy
python3-charset-normalizer python3-dask python3-distributed
python3-flake8 python3-fluids python3-hatchling python3-hypothesis python3-iapws
python3-ipykernel python3-ipywidgets python3-matplotlib python3-nbclient
python3-nbformat python3-netcdf4 python3-numpy python3-openpyxl python3-pandas
python3-pint python3-pytest python3-pytest-xdist python3-scipy python3-tokenize-rt
python3-tomli-w python3-tqdm python3-venv python3-xarray"

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

is_recent() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
}

builds_on_debian() {
    grep -qs 'include-system-site-packages = true' .venv/pyvenv.cfg
}

from_index() {
    echo "Installing Python packages with pip (log in $log)"
    # Unlike options, variables reach the pip that fetches the build tools.
    export PIP_RETRIES=1 PIP_TIMEOUT=10 PIP_DEFAULT_TIMEOUT=10
    {
        { [ -x .venv/bin/pip ] || "$python" -m venv --clear .venv; } &&
            .venv/bin/python -m pip install -e '.[dev]'
    } >"$log" 2>&1
}

from_debian() {
    # shellcheck disable=SC2086
    if dpkg-query -W -f '${Status}\n' $debian 2>&1 | grep -qv 'ok installed'; then
        echo "Installing Debian's Python packages"
        apt="env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300"
        [ "$(id -u)" = 0 ] || apt="sudo $apt"
        $apt update && $apt install -y --no-install-recommends $debian >build/apt.log ||
            fail "Neither pip (see $log) nor apt-get could install the Python packages."
    fi
    is_recent /usr/bin/python3 ||
        fail "pip failed (see $log), and the system's Python is older than 3.11."
    builds_on_debian || /usr/bin/python3 -m venv --clear --system-site-packages .venv
    .venv/bin/python -m pip install -q --no-index --no-build-isolation --no-deps -e .
}

is_recent "$python" || is_recent /usr/bin/python3 ||
    fail "TwoFluid needs Python 3.11 or later, and '$python' is missing or older." \
        "Install it, or name another interpreter: make PYTHON=python3.12"
is_recent "$python" || python=/usr/bin/python3

mkdir -p build
if builds_on_debian || ! from_index; then
    command -v apt-get >/dev/null ||
        fail "$(tail -n 5 "$log")" "pip could not install the Python packages: see $log."
    echo "Using Debian's Python packages, as pip has no index to install from"
    from_debian
fi
