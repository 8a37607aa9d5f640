PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
RUN := $(BIN)/python -m
CHOSEN := $(if $(REGION),--region "$(REGION)") $(if $(FORMATS),--format "$(FORMATS)")
REQUIREMENTS := pyproject.toml requirements.lock

# Without compiled copies, every start spends seconds compiling the packages again.
unexport PYTHONDONTWRITEBYTECODE

# A copied or moved .venv would go on running the old checkout's library.
ifneq ($(shell cat .venv/checkout 2>/dev/null),$(CURDIR))
REQUIREMENTS += moved
endif

.PHONY: help report watch preview test test-slow lint lab bench tolerances docstrings lock clean moved

help: ## List these targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/make \1|\2/p' Makefile | awk -F'|' '{printf "%-16s%s\n", $$1, $$2}'

report: .venv/base.installed ## Build the memoranda [REGION=south] [FORMATS=html,pdf,docx]
	@$(RUN) fishmemo report $(CHOSEN)

watch: .venv/base.installed ## As report, and again whenever a file is saved
	@$(RUN) fishmemo report --watch $(CHOSEN)

test: .venv/dev.installed ## Run the tests
	$(RUN) pytest -n auto

test-slow: .venv/dev.installed ## Run the slow tests: installs, a browser, and further builds
	$(RUN) pytest -n auto -m slow

lint: .venv/dev.installed ## Check style, types and the direction of imports
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(BIN)/python -c "from importlinter.cli import lint_imports_command as main; main()"

preview: .venv/base.installed ## Show a memorandum in the browser as you edit it: MEMO=south/gag-discards
	@$(RUN) fishmemo preview $(MEMO)

lab: .venv/lab.installed ## Open JupyterLab [MEMO=south/gag-discards]
	@$(RUN) fishmemo lab $(MEMO)

bench: .venv/base.installed ## Measure the speed, as docs/performance.md describes
	$(BIN)/python bench/speed.py

tolerances: .venv/base.installed ## Derive the audits' tolerances again, after a change to a method
	$(BIN)/python scripts/derive_tolerances.py $(filter-out params/example/%,$(wildcard params/*/*.yaml))

docstrings: .venv/base.installed ## Copy the notebooks' comments on their parameters into help()
	$(BIN)/python scripts/write_argument_docs.py

lock: .venv/base.installed ## Pin the dependencies again after a change to pyproject.toml
	$(RUN) uv pip compile --quiet --universal --python-version 3.11 --all-extras --generate-hashes \
		--no-header pyproject.toml --output-file requirements.lock

clean: ## Remove the built reports, the drafts and the tools' caches
	rm -rf reports .drafts .pytest_cache .mypy_cache .ruff_cache .hypothesis .import_linter_cache

.venv/%.installed: $(REQUIREMENTS)
	@$(PYTHON) scripts/setup_env.py $(filter-out base,$*)
