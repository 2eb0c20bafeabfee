# make report VARIANT=12 [TABLE=file] [FORMAT=pdf,html,docx] [ENGINE=typst] [TITLE=file] [COURSE=file] [OUT=folder]
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
INSTALL := $(BIN)/python -m pip install --quiet --quiet --disable-pip-version-check --editable
OPTIONS = $(if $(TABLE),--table "$(TABLE)") $(if $(FORMAT),--format "$(FORMAT)") \
          $(if $(ENGINE),--engine "$(ENGINE)") $(if $(TITLE),--title "$(TITLE)") $(if $(OUT),--out "$(OUT)") \
          $(if $(COURSE),--course "$(COURSE)")

.PHONY: serve report reports test lint bench
.SILENT:

report: .venv/has-program
	$(if $(VARIANT),,echo "Укажите вариант, например: make report VARIANT=12" >&2; exit 2)
	$(BIN)/python -m reportgen report "$(VARIANT)" $(OPTIONS)

reports: .venv/has-program
	$(BIN)/python -m reportgen batch $(OPTIONS)

serve: .venv/has-program
	$(BIN)/python -m reportgen serve $(if $(TABLE),--table "$(TABLE)") $(if $(TITLE),--title "$(TITLE)") \
	    $(if $(ENGINE),--engine "$(ENGINE)") $(if $(COURSE),--course "$(COURSE)") $(SERVE)

test: .venv/has-test
	$(BIN)/python -m pytest -q -n auto --dist worksteal

lint: .venv/has-lint
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports --no-cache --no-logo

bench: .venv/has-bench
	$(BIN)/python bench/run.py $(BENCH)

.venv/has-program: pyproject.toml
	$(PYTHON) -c "import sys; sys.exit((sys.version_info < (3, 11) or sys.maxsize < 2**32) and 'Нужен 64-разрядный Python 3.11 или новее.')"
	echo "Устанавливаются библиотеки в папку .venv; это делается один раз." >&2
	$(PYTHON) -m venv .venv
	$(INSTALL) .
	touch $@

.venv/has-%: .venv/has-program
	$(INSTALL) ".[$*]"
	touch $@
