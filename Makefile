RUNTIME := python/twofluid/_runtime
SOLVER := $(shell find dotnet/TwoFluid -name obj -prune -o -name bin -prune -o -print)
PROJECTS := dotnet/Directory.Build.props dotnet/TwoFluid/TwoFluid.csproj dotnet/TwoFluid.Host/TwoFluid.Host.csproj

.PHONY: build
build: $(RUNTIME)/.built

dotnet/TwoFluid.Host/obj/.restored: $(PROJECTS)
	dotnet restore dotnet/TwoFluid.Host -v q
	@touch $@

$(RUNTIME)/.built: dotnet/TwoFluid.Host/obj/.restored $(SOLVER)
	dotnet build dotnet/TwoFluid.Host -c Release --no-restore -v q -clp:NoSummary -o $(RUNTIME)
	@touch $@
