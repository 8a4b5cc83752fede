# Every target does its own set-up. `make` alone prepares .venv and builds the solver.
PYTHON ?= python3
PY := .venv/bin/python
RUNTIME := python/twofluid/_runtime
SOLUTION := dotnet/TwoFluid.slnx
HOST := dotnet/TwoFluid.Host
# Python loads code that is compiled ahead of time for this machine, apart from the other builds.
FOR_PYTHON := --use-current-runtime --artifacts-path build/host
PLATFORMS ?= linux-x64 linux-arm64 win-x64 win-arm64 osx-x64 osx-arm64

# Folders are listed too, so that removing a file rebuilds.
SOLVER := $(shell find dotnet/TwoFluid $(HOST) \( -name bin -o -name obj \) -prune -o -print)

export DOTNET_NOLOGO := 1
export DOTNET_CLI_TELEMETRY_OPTOUT := 1

.NOTPARALLEL:
.PHONY: setup help build sdk demo test test-dotnet test-python lint lint-python \
	lint-dotnet format api bench bench-dotnet validate stress notebooks reference docs wheel check-packages \
	check-conda clean

setup: build .venv/.ready ## Prepare .venv and build the solver
	@$(PY) -m compileall -q python/twofluid

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "%-15s %s\n", $$1, $$2}' Makefile

build: $(RUNTIME)/.built ## Build the solver for the Python package in this checkout

demo: setup ## Simulate severe slugging and save a figure
	$(PY) -m twofluid demo -o build

test: test-dotnet test-python lint ## Run xunit, pytest and the linters

test-dotnet: sdk
	dotnet test dotnet/TwoFluid.Tests -c Release

test-python: setup
	$(PY) -m pytest -n auto

lint: lint-python lint-dotnet ## Check formatting, analyzers and types

lint-python: .venv/.ready
	$(PY) -m black --check --quiet --diff .
	$(PY) -m flake8
	$(PY) -m tools.notebooks --lint
	$(PY) -m mypy

lint-dotnet: sdk
	dotnet build $(SOLUTION) -v q --no-incremental -warnaserror -p:RunAnalyzersDuringBuild=true
	dotnet format $(SOLUTION) --no-restore --verify-no-changes

format: sdk .venv/.ready ## Rewrite the code as the linters want it
	$(PY) -m black --quiet .
	dotnet format $(SOLUTION)

api: setup ## Record the public names, which the tests then protect
	$(PY) -m tools.api

bench: setup ## Time whole simulations; ONLY=solver picks a topic, MARLIM3=program times that too
	$(PY) -m benchmarks $(ONLY)

bench-dotnet: sdk ## Time kernels with BenchmarkDotNet; FILTER=*Lane* picks some
	dotnet run --project dotnet/TwoFluid.Benchmarks -c Release -- --filter '$(or $(FILTER),*)'

validate: setup ## Compare with measurements; DATA=folder says where they are
	$(PY) -m validation $(if $(DATA),"$(DATA)")

stress: setup ## Run random cases and report those that fail
	$(PY) -m stress.tables
	$(PY) -m stress.boiling
	$(PY) -m stress.steady lines 2000
	$(PY) -m stress.steady pressures 500
	$(PY) -m stress.steady networks 200
	$(PY) -m stress

notebooks: setup ## Run the notebooks and store their outputs; ONLY=03 picks one
	$(PY) -m tools.notebooks $(ONLY)

reference: .venv/.ready ## Write the manual's reference from the docstrings
	$(PY) -m tools.reference

docs: setup ## Build the manual into site/
	$(PY) -m mkdocs build --strict

wheel: sdk .venv/.ready ## Build wheels for PLATFORMS, an sdist and a NuGet package into dist/
	for platform in $(PLATFORMS); do \
		TWOFLUID_PLATFORM=$$platform $(PY) -m hatchling build -t wheel || exit; \
	done
	$(PY) -m hatchling build -t sdist
	dotnet pack dotnet/TwoFluid -v q -o dist
	@chmod a+r dist/*

check-packages: sdk .venv/.ready ## Install each kind of package elsewhere and run the README's example
	$(PY) -m tools.check_packages

check-conda: sdk .venv/.ready ## Test an installed wheel on conda-forge's current packages; needs micromamba
	$(PY) -m tools.check_conda $(TESTS)

clean: ## Remove all that was built
	rm -rf .venv build dist site $(RUNTIME) dotnet/*/bin dotnet/*/obj

sdk:
	@dotnet --list-sdks 2>/dev/null | grep -Eq '^[1-9][0-9]+\.' || { \
		echo 'TwoFluid needs the .NET SDK, version 10 or later, with `dotnet` on the PATH.' >&2; \
		echo 'Get it from https://dotnet.microsoft.com/download' >&2; exit 1; }

.venv/.ready: pyproject.toml tools/setup.sh
	@sh tools/setup.sh "$(PYTHON)"
	@touch $@

build/host/.restored: dotnet/Directory.Build.props dotnet/TwoFluid/TwoFluid.csproj $(HOST)/TwoFluid.Host.csproj
	@$(MAKE) --no-print-directory sdk
	dotnet restore $(HOST) $(FOR_PYTHON) -v q
	@touch $@

# The stamp dates from the start of the build, so that an edit during it is not missed.
$(RUNTIME)/.built: build/host/.restored $(SOLVER)
	@mkdir -p $(RUNTIME) && touch $@.new
	dotnet publish $(HOST) $(FOR_PYTHON) --no-self-contained --no-restore -v q -o $(RUNTIME)
	@mv $@.new $@
