# `make lint` checks every C, Verilog and shell file, and the floors; `make format` lays out the C.

LINT_PACKAGES = $(TEST_PACKAGES) clang-format clang-tidy shellcheck

project_files = $(sort $(patsubst ./%,%,$(shell find . \( -name .git -o -name build \) -prune \
                    -o -type f \( $(1) \) -print)))
C_FILES       = $(call project_files,-name '*.[ch]' -o -name '*.cpp')
SHELL_SCRIPTS = $(shell grep -lE '^\#!.*(/| )(ba)?sh$$' $(call project_files,-perm -u+x -o -name '*.sh'))

.PHONY: lint lint-c lint-floors lint-shell format

lint:
	@$(NEED) $(LINT_PACKAGES)
	@$(SUBMAKE) lint-c lint-floors lint-shell lint-verilog

lint-c: $(patsubst %.c,$(BUILD)/lint/%.ok,$(filter %.c,$(C_FILES)))
	@clang-format --dry-run -Werror $(C_FILES)

lint-floors: $(SOURCES:%.c=$(BUILD)/%.o)
	@scripts/floors mk/floors.txt $(BUILD) $^

lint-shell:
	@shellcheck $(SHELL_SCRIPTS)

# Criterion's macros convert freely, so tests are spared -Wconversion. The program must also draw
# no warning from clang.
$(BUILD)/lint/%.ok: %.c .clang-tidy | $(GENERATED)
	@echo "  LINT  $<"
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(if $(filter tests/%,$<),,-Wconversion) -Werror \
	    -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< $(if $(filter $<,$(SOURCES)),--checks='clang-diagnostic-*') \
	    -- $(LANGUAGE) $(WARNINGS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

format:
	@$(NEED) clang-format
	@clang-format -i $(C_FILES)

-include $(shell find $(BUILD)/lint -name '*.d' 2>/dev/null)
