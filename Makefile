PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
CATALOGUE := locale/uk/LC_MESSAGES/django.mo

# Without bytecode, each worker and each process that a test starts would compile the project again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-processes lint bench pin versions

run: .venv/installed
	REZERV_DATA_DIR="$${REZERV_DATA_DIR:-demo-data}" $(BIN)/rezerv demo --port $(PORT)

test: .venv/installed-dev $(CATALOGUE)
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m "not processes" $(ARGS)

# In one worker, since each would start a cluster of its own.
test-processes: .venv/installed-dev $(CATALOGUE)
	$(BIN)/pytest -m processes $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings
	$(BIN)/python -m tools.translations check

bench: .venv/installed-dev $(CATALOGUE)
	$(BIN)/python -m benchmarks $(ARGS)

# Dependencies are declared in pyproject.toml alone; this pins them.
pin: | $(BIN)/pip
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --extra dev -c requirements.txt -o requirements-dev.txt

versions: $(CATALOGUE)
	$(BIN)/python -m tools.try_versions lowest $(ARGS)
	$(BIN)/python -m tools.try_versions newest $(ARGS)

# Named for pip, which comes last: a venv that was cut short has python without it.
$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml $(wildcard locale/uk/*.po) | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --no-deps -e .
	touch $@

.venv/installed-dev: requirements-dev.txt | .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements-dev.txt
	touch $@

$(CATALOGUE): $(wildcard locale/uk/*.po) | .venv/installed-dev
	$(BIN)/python -m tools.translations compile
