PYTHON ?= python3
# CI sets this to ON. It is off otherwise, so that a newer compiler's warnings stop no user.
WERROR ?= OFF
# Options for benchmarks/compare.py, as in `make benchmark ARGS="--trees my-trees --parts 8"`.
ARGS ?=

BIN := $(CURDIR)/.venv/bin
CPP := $(wildcard src/treepart/kernels/*/*.cpp src/treepart/kernels/*/*.hpp)
# An editable install lists the modules, so a new or removed one needs a new install.
PACKAGES := $(shell find src/treepart -type d ! -name __pycache__)
# The kernels run some thirty times slower under the sanitizers, so the solver gets only a sample.
SANITIZED_TESTS := tests/kernels tests/solve/exact tests/solve/test_partition_by_brute_force.py \
	-k "kernels or twin or papers_algorithm or fast"
export PATH := $(BIN):$(PATH)
# Most packages are installed without bytecode, so let Python keep what it compiles on first use.
unexport PYTHONDONTWRITEBYTECODE

PIP := "$(BIN)/python" -m pip install --quiet --no-compile --disable-pip-version-check
COMPILE := $(PIP) --no-build-isolation --no-deps
# uv installs several times faster than pip, but does not read pip's settings, such as a mirror.
install = "$(BIN)/uv" pip install --quiet --python "$(BIN)/python" -r $(1) || $(PIP) -r $(1)

.PHONY: build demo tools test sanitize lint format docs peers benchmark clean

build: .venv/installed

demo: build
	"$(BIN)/treepart" split examples/river.csv --parts 4

tools: .venv/tools

test: build tools
	"$(BIN)/python" -m pytest -q --numprocesses auto --maxprocesses 8 --dist worksteal

# Python is not built with the sanitizers, so their library is preloaded, and its own leaks are ignored.
# -S keeps the editable install, with its ordinary kernels, out of the way.
sanitize: .venv/sanitized tools
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0:malloc_context_size=2:quarantine_size_mb=16 UBSAN_OPTIONS=print_stacktrace=1 \
	PYTHONPATH="$(CURDIR)/build/sanitized/site:$$("$(BIN)/python" -c 'import site; print(site.getsitepackages()[0])')" \
	"$(BIN)/python" -S -m pytest -q --capture=sys $(SANITIZED_TESTS)

lint: tools
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/clang-format" --dry-run --Werror $(CPP)

format: tools
	"$(BIN)/ruff" check --fix-only --quiet .
	"$(BIN)/ruff" format --quiet .
	"$(BIN)/clang-format" -i $(CPP)

docs: tools
	"$(BIN)/mkdocs" build --strict

peers: build .venv/peers

benchmark: peers
	"$(BIN)/python" benchmarks/compare.py $(ARGS)

clean:
	rm -rf .venv build dist site

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/ready: requirements-build.txt | .venv/pyvenv.cfg
	$(PIP) uv==0.13.8
	$(call install,$<)
	"$(BIN)/python" -c 'import numpy.ma, numpy.random, numpy.typing'  # leaves their bytecode
	touch $@

.venv/tools: requirements-dev.txt .venv/ready
	$(call install,$<)
	touch $@

.venv/peers: requirements-benchmark.txt .venv/ready
	@# Not every peer has a build for every platform. The benchmark names those that are missing.
	$(call install,$<) || grep -v '^#' $< | while read -r peer; do $(PIP) "$$peer" || true; done
	touch $@

.venv/installed: .venv/ready pyproject.toml CMakeLists.txt $(CPP) $(PACKAGES)
	$(COMPILE) --editable . -Cbuild-dir=build/editable -Ccmake.define.TREEPART_WERROR=$(WERROR)
	"$(BIN)/python" -m compileall -q src
	touch $@

.venv/sanitized: .venv/ready pyproject.toml CMakeLists.txt $(CPP) $(shell find src/treepart -name '*.py')
	$(COMPILE) --upgrade --target build/sanitized/site . -Cbuild-dir=build/sanitized/cmake \
		-Ccmake.build-type=None -Ccmake.define.TREEPART_SANITIZE=ON -Cinstall.strip=false
	touch $@
