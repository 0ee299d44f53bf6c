PYTHON ?= python3
DATA ?= ../shared/data
SCORER ?= $(DATA)/../tools/score-meaning
LINK_SCORER ?= $(DATA)/../tools/score-links
JOBS ?= 2
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: run test lint eval bench weights docs clean

run: $(INSTALLED)
	$(BIN)/kbmt analyze "The old farmer didn't give Mary two apples."

test: $(INSTALLED)
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

eval: $(INSTALLED)
	$(BIN)/python benchmarks/accuracy.py $(DATA) $(SCORER)
	$(BIN)/kbmt evaluate $(DATA)/ud/en-web-dev.conllu --top 0 --jobs $(JOBS)
	$(BIN)/kbmt evaluate $(DATA)/ud/en-prose-dev.conllu --top 0 --jobs $(JOBS)
	$(BIN)/kbmt evaluate $(DATA)/ud/pt-news-dev.conllu --top 0 --jobs $(JOBS) --lang pt
	$(BIN)/python benchmarks/links.py $(DATA) $(LINK_SCORER)
	$(BIN)/python benchmarks/translation.py $(DATA)

bench: $(INSTALLED)
	$(BIN)/python benchmarks/speed.py $(DATA)
	$(BIN)/python benchmarks/chart.py
	$(BIN)/python benchmarks/trules.py
	$(BIN)/python benchmarks/reasoning.py
	$(BIN)/python benchmarks/documents.py
	$(BIN)/python benchmarks/workbench.py

# Counts the words again, and fits the built-in weights to the training files of UD English-EWT, of the Parallel Meaning
# Bank and (for Portuguese) of Porttinari, and to the grammar's own examples.
weights: $(INSTALLED)
	$(BIN)/python benchmarks/weights.py $(DATA) $(SCORER)

docs: $(INSTALLED)
	$(BIN)/python -m kbmt.authoring.explaining.manual docs

clean:
	rm -rf .venv build dist *.egg-info dictionaries/en/wordnet.db dictionaries/en/WORDNET-LICENSE

# Installing also compiles WordNet, so it is done again when what shapes that store changes.
$(INSTALLED): setup.cfg pyproject.toml dictionaries/en/wordnet.cfg $(addprefix kbmt/lexicon/,wordnet.py store.py records.py entry.py)
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	test -f dictionaries/en/wordnet.db
	touch $@
