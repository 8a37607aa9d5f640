# The Python that wrote this workspace or, on another machine, the one on the PATH.
PYTHON ?= $(shell test -x '@PYTHON@' && echo '@PYTHON@' || echo python3)
RUN := '$(PYTHON)' -m
CHOSEN := $(if $(REGION),--region "$(REGION)") $(if $(FORMATS),--format "$(FORMATS)")

unexport PYTHONDONTWRITEBYTECODE

.PHONY: help report watch preview lab clean

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/make \1|\2/p' Makefile | awk -F'|' '{printf "%-13s%s\n", $$1, $$2}'

report: ## Build the memoranda [REGION=south] [FORMATS=html,pdf,docx]
	@$(RUN) fishmemo report $(CHOSEN)

watch: ## As report, and again whenever a file is saved
	@$(RUN) fishmemo report --watch $(CHOSEN)

preview: ## Show a memorandum in the browser as you edit it: MEMO=south/gag-discards
	@$(RUN) fishmemo preview $(MEMO)

lab: ## Open JupyterLab, if it is installed [MEMO=south/gag-discards]
	@$(RUN) fishmemo lab $(MEMO)

clean: ## Remove the built reports
	rm -rf reports
