# Each target first sets up what it needs in .venv, at the versions of requirements.lock.
PYTHON ?= python3
CORES ?= all
RUN = .venv/bin/python -m
CHECK = percotrace check --expected tests/expected
INSTALL = -m pip install --quiet --disable-pip-version-check --constraint requirements.lock

.PHONY: figures paper resume explore test lint docs check expected benchmark lock
.PHONY: test-install test-lowest test-newer test-conda test-cluster check-generic

figures: .venv/installed  # every table and figure, and the report
	$(RUN) snakemake --cores $(CORES)

paper: .venv/installed  # Figures 1 to 8 alone
	$(RUN) snakemake --cores $(CORES) paper

resume: .venv/installed  # after a run was killed
	$(RUN) snakemake --unlock
	$(RUN) snakemake --cores $(CORES) --rerun-incomplete

explore: .venv/installed-explore  # the page in the browser
	$(RUN) percotrace explore

test: .venv/installed-dev
	$(RUN) pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/installed-dev
	$(RUN) ruff check
	$(RUN) ruff format --check
	$(RUN) mypy
	.venv/bin/lint-imports --no-cache --no-logo
	.venv/bin/snakefmt --check Snakefile workflow
	$(RUN) checks.lint

docs: .venv/installed-docs  # the manual, in site/
	$(RUN) checks.reference
	$(RUN) mkdocs build --strict --site-dir site

check: .venv/installed  # regenerate everything in a scratch folder, and compare
	$(RUN) $(CHECK)

check-generic: .venv/installed  # the same, without this processor's own instructions
	$(RUN) checks.generic $(RUN) $(CHECK)

expected: .venv/installed  # accept today's tables and figures as the expected ones
	$(RUN) $(CHECK) --update --figures docs/gallery
	$(RUN) checks.gallery

test-install: .venv/installed  # from a wheel and from git, into clean environments
	$(RUN) checks.install

test-lowest: .venv/installed-dev  # with the lowest versions that pyproject.toml allows
	$(RUN) checks.versions lowest

test-newer: .venv/installed-dev  # on the newest Python that is installed
	$(RUN) checks.versions newer

test-conda: .venv/installed  # needs micromamba
	$(RUN) checks.conda

test-cluster: .venv-slurm/installed  # needs Slurm and munge installed, but not running
	.venv-slurm/bin/python -m checks.cluster

benchmark: .venv/installed-benchmark
	$(RUN) benchmarks

lock:  # needs uv, which the dev extra has
	PATH="$$PATH:.venv/bin" uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --output-file requirements.lock

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	.venv/bin/python $(INSTALL) --editable .
	touch $@

.venv/installed-%: .venv/installed
	.venv/bin/python $(INSTALL) --editable '.[$*]'
	touch $@

# The plugin gets its own environment, since it can slow every local run down.
.venv-slurm/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv-slurm
	.venv-slurm/bin/python $(INSTALL) --editable '.[slurm]'
	touch $@
