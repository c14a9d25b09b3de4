PYTHON ?= python3
# CI sets this to ON. It is off otherwise, so that a newer compiler's warnings stop no user.
WERROR ?= OFF

BIN := $(CURDIR)/.venv/bin
CPP := $(wildcard src/treepart/kernels/*/*.cpp src/treepart/kernels/*/*.hpp)
# An editable install lists the modules, so a new or removed one needs a new install.
PACKAGES := $(shell find src/treepart -type d ! -name __pycache__)
export PATH := $(BIN):$(PATH)

.PHONY: build demo test lint format clean

build: .venv/installed

demo: build
	"$(BIN)/treepart" split examples/river.csv --parts 4

test: build
	"$(BIN)/python" -m pytest -q

lint: build
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/clang-format" --dry-run --Werror $(CPP)

format: .venv/ready
	"$(BIN)/ruff" check --fix-only --quiet .
	"$(BIN)/ruff" format --quiet .
	"$(BIN)/clang-format" -i $(CPP)

clean:
	rm -rf .venv build dist

.venv/ready: requirements-dev.txt
	$(PYTHON) -m venv .venv
	"$(BIN)/python" -m pip install --quiet -r requirements-dev.txt
	touch $@

.venv/installed: .venv/ready pyproject.toml CMakeLists.txt $(CPP) $(PACKAGES)
	"$(BIN)/python" -m pip install --quiet --no-build-isolation --no-deps --editable . \
		-Cbuild-dir=build/editable -Ccmake.define.TREEPART_WERROR=$(WERROR)
	touch $@
