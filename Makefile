BUILD    ?= build
CFLAGS   ?= -O2 -g
PACKAGES := liburing liblz4 libxxhash libarchive
WARNINGS := -Wall -Wextra -Wshadow -Wconversion -Wcast-qual -Wvla -Wstrict-prototypes -Wmissing-prototypes
COMPILE  := -std=c11 -D_GNU_SOURCE -Iinclude -Isrc -pthread $(WARNINGS) $(shell pkg-config --cflags $(PACKAGES))
LIBS     := $(shell pkg-config --libs $(PACKAGES)) -lmetis -lm -pthread

objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)))
LIBRARY_OBJECTS := $(call objects,src/*/*.c)
TEST_OBJECTS    := $(call objects,tests/*/*.c)

all: $(BUILD)/internal.a

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(COMPILE) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/tests/%.o: COMPILE += -Itests

$(BUILD)/internal.a: $(LIBRARY_OBJECTS)
	$(RM) $@ && $(AR) rcs $@ $^

$(BUILD)/run-tests: $(TEST_OBJECTS) $(BUILD)/internal.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -lcunit -o $@

test: $(BUILD)/run-tests
	$(BUILD)/run-tests $(SUITES)

clean:
	$(RM) -r $(BUILD)

.PHONY: all test clean
-include $(LIBRARY_OBJECTS:.o=.d) $(TEST_OBJECTS:.o=.d)
