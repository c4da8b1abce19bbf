# The Python package: its folder in the build, which pip's backend packs, and its tests.

# Debian's interpreter is the one that sees Debian's NumPy, SciPy, pandas, networkx and igraph.
PYTHON ?= /usr/bin/python3
STRIP  ?= strip
STAGED := $(BUILD)/python

python: $(SHARED_LIBRARY) $(COMMANDS)
	$(RM) -r $(STAGED) && mkdir -p $(STAGED)/misolve $(STAGED)/bin
	cp python/misolve/*.py python/misolve/py.typed $(STAGED)/misolve
	$(STRIP) -o $(STAGED)/misolve/libmisolve.so $(SHARED_LIBRARY)
	for name in $(COMMAND_NAMES); do $(STRIP) -o $(STAGED)/bin/$$name $(BUILD)/bin/$$name; done

python-test:
	@scripts/need build python
	@+$(call CHECKED,checked) python
	BUILD=$(abspath $(BUILD))/checked PYTHONPATH=$(abspath $(BUILD))/checked/python \
	    $(PYTHON) -B -W error -m unittest discover -s tests/python $(TESTS:%=-k %)

# Debian has no Ruff, but npm has the linter itself, compiled to WebAssembly.
RUFF := @astral-sh/ruff-wasm-nodejs@0.17.4

$(BUILD)/ruff/node_modules: mk/python.mk
	npm install --silent --no-save --ignore-scripts --prefix $(@D) $(RUFF) && touch $@

python-lint: $(BUILD)/ruff/node_modules
	NODE_PATH=$< node scripts/ruff.js $(PYTHON_FILES)
	mypy --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(PYTHON_FILES))

.PHONY: python python-test python-lint
