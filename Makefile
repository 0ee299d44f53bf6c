PYTHON ?= python3
DATA ?= ../shared/data
SCORER ?= $(DATA)/../tools/score-meaning
LINK_SCORER ?= $(DATA)/../tools/score-links
SPACY ?= .venv/spacy/bin/python
JOBS ?= 2
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: run core test lint eval bench weights docs clean

run: $(INSTALLED)
	$(BIN)/kbmt analyze "The old farmer didn't give Mary two apples."

# Compiles the core again if its source has changed. Without a C compiler, the source runs.
core: $(INSTALLED)
	$(BIN)/python -m kbmt.building.core

test: core
	$(BIN)/pytest -q -n auto --dist worksteal

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

eval: core
	$(BIN)/python benchmarks/accuracy.py $(DATA) $(SCORER)
	$(BIN)/kbmt evaluate $(DATA)/ud/en-web-dev.conllu --top 0 --jobs $(JOBS)
	$(BIN)/kbmt evaluate $(DATA)/ud/en-prose-dev.conllu --top 0 --jobs $(JOBS)
	$(BIN)/kbmt evaluate $(DATA)/ud/pt-news-dev.conllu --top 0 --jobs $(JOBS) --lang pt
	$(BIN)/python benchmarks/links.py $(DATA) $(LINK_SCORER)
	$(BIN)/python benchmarks/translation.py $(DATA)

# spaCy's model is not on PyPI. Without micromamba, SPACY can name any Python that has it.
bench: core
	-test -x $(SPACY) || micromamba create --yes --quiet --prefix ./.venv/spacy -c conda-forge spacy-model-en_core_web_sm click
	$(BIN)/python benchmarks/speed.py $(DATA) $(SPACY)
	$(BIN)/python benchmarks/engines.py
	$(BIN)/python benchmarks/chart.py
	$(BIN)/python benchmarks/trules.py
	$(BIN)/python benchmarks/reasoning.py
	$(BIN)/python benchmarks/documents.py
	$(BIN)/python benchmarks/workbench.py

# Counts the words again, and fits the built-in weights to the training files of UD English-EWT, of the Parallel Meaning
# Bank and (for Portuguese) of Porttinari, and to the grammar's own examples.
weights: core
	$(BIN)/python benchmarks/weights.py $(DATA) $(SCORER)

docs: $(INSTALLED)
	$(BIN)/python -m kbmt.authoring.explaining.manual docs

clean:
	rm -rf .venv build dist *.egg-info dictionaries/en/wordnet.db dictionaries/en/WORDNET-LICENSE
	find kbmt \( -name '*.so' -o -name '*.so.txt' \) -delete

# Installing also compiles WordNet, so it is done again when what shapes that store changes.
$(INSTALLED): setup.cfg pyproject.toml dictionaries/en/wordnet.cfg $(addprefix kbmt/lexicon/,wordnet.py store.py records.py entry.py)
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	test -f dictionaries/en/wordnet.db
	touch $@
