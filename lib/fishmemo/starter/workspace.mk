# The Python that wrote this workspace or, on another machine, the one on the PATH.
PYTHON ?= $(shell test -x '@PYTHON@' && echo '@PYTHON@' || echo python3)
RUN := '$(PYTHON)' -m
CHOSEN := $(if $(REGION),--region "$(REGION)") $(if $(FORMATS),--format "$(FORMATS)")

unexport PYTHONDONTWRITEBYTECODE

.PHONY: help report watch lab clean

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/make \1|\2/p' Makefile | awk -F'|' '{printf "%-13s%s\n", $$1, $$2}'

report: ## Build the memoranda [REGION=south] [FORMATS=html,pdf,docx]
	@$(RUN) fishmemo report $(CHOSEN)

watch: ## As report, and again whenever a file is saved
	@$(RUN) fishmemo report --watch $(CHOSEN)

lab: ## Open the notebooks in JupyterLab, if it is installed
	JUPYTER_PREFER_ENV_PATH=1 $(RUN) jupyterlab --ServerApp.root_dir=. --LabApp.default_url=/lab/tree/notebooks \
		$(if $(filter 0,$(shell id -u)),--allow-root)

clean: ## Remove the built reports
	rm -rf reports
