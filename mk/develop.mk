# The demo, tests, fuzzing, benchmarks and linting. Each first installs the packages that it lacks, and then
# starts make afresh so that pkg-config sees them.

AGAIN     = $(MAKE) --no-print-directory
CHECKED   = $(AGAIN) ASSERTIONS= BUILD=$(BUILD)/$(1)
CPUS      = $(shell nproc)
ALL_CPUS  = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(CPUS))

demo:
	@scripts/need build
	@echo "Building..."
	@+$(AGAIN) -s $(ALL_CPUS) $(COMMANDS) $(BUILD)/generate
	@scripts/demo $(BUILD)

TEST_OBJECTS   := $(call objects,$(filter-out tests/fuzz/%,$(wildcard tests/*/*.c)))
BENCH_PROGRAMS := $(patsubst tools/bench/%.c,$(BUILD)/bench/%,$(wildcard tools/bench/*.c))

$(BUILD)/run-tests: $(TEST_OBJECTS) $(BUILD)/internal.a
	$(LINK) $(LIBS) $(ARCHIVE_LIBS) -lcunit

$(BUILD)/bench/%: $(BUILD)/obj/tools/bench/%.o $(BUILD)/internal.a
	$(LINK) $(LIBS)

every-program: all $(BUILD)/generate $(BUILD)/run-tests $(BENCH_PROGRAMS)

test-programs:
	@+$(call CHECKED,checked) every-program

test:
	@scripts/need build test
	@+$(AGAIN) test-programs
	$(BUILD)/checked/run-tests $(SUITES)

slurm-test:
	@scripts/need build slurm
	@+$(AGAIN) -s $(ALL_CPUS) $(COMMANDS) $(BUILD)/generate
	scripts/slurm-test $(BUILD)

bench:
	@scripts/need build test
	@+$(AGAIN) -s all $(BENCH_PROGRAMS)
	python3 tools/bench/bench.py $(BENCH)

FUZZ_TARGETS ?= $(patsubst tests/fuzz/%_fuzz.c,%,$(wildcard tests/fuzz/*_fuzz.c))
FUZZ_SECONDS ?= 20
FUZZ_CFLAGS  := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_SUPPORT := $(call objects,$(filter-out %_fuzz.c,$(wildcard tests/fuzz/*.c)))

$(BUILD)/%_fuzz: $(BUILD)/obj/tests/fuzz/%_fuzz.o $(FUZZ_SUPPORT) $(BUILD)/internal.a
	$(LINK) -fsanitize=fuzzer $(LIBS) $(ARCHIVE_LIBS)

fuzz:
	@scripts/need build fuzz
	@+$(call CHECKED,fuzz) CC=clang CFLAGS="$(FUZZ_CFLAGS)" $(FUZZ_TARGETS:%=fuzz-%)

# The corpus grows from run to run. tests/fuzz/NAME/ and tests/fuzz/NAME.dict seed it, where they exist.
fuzz-%: $(BUILD)/%_fuzz
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix=$(BUILD)/$*- \
	    $(addprefix -dict=,$(wildcard tests/fuzz/$*.dict)) $(BUILD)/corpus/$* $(wildcard tests/fuzz/$*/)

C_FILES      = $(shell find include src tools tests examples -name '*.[ch]')
PYTHON_FILES = $(shell find python tools tests examples -name '*.py')
SHELL_FILES  = $(shell grep -rlE '^.!/bin/(ba)?sh' .ci scripts examples)

lint:
	@scripts/need build test python lint
	@+$(AGAIN) $(ALL_CPUS) every-lint

every-lint: python-lint format-lint release-lint shell-lint $(patsubst %.c,$(BUILD)/tidy/%,$(filter %.c,$(C_FILES)))

format-lint:
	clang-format --dry-run --Werror $(C_FILES)

# The tests' builds would not see a variable that only an assertion uses.
release-lint:
	$(CC) $(LANGUAGE) -Isrc $(WARNINGS) -Werror -DNDEBUG -fsyntax-only $(wildcard src/*/*.c)

shell-lint:
	shellcheck $(SHELL_FILES)

# clang-tidy gives clang's own warnings too. Its analyser follows fewer paths through each function than by
# default, which takes a fifth of the time; ANALYSER_NODES=225000 is the full depth.
ANALYSER_NODES ?= 10000

$(BUILD)/tidy/%: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	clang-tidy --quiet $< -- $(LANGUAGE) -Isrc -Itests -Itools $(WARNINGS) -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)
	@mkdir -p $(@D) && touch $@

.PHONY: demo every-program test-programs test slurm-test bench fuzz lint every-lint format-lint release-lint shell-lint
