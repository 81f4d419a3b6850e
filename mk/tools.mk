# `make test-tools` builds and uses mmulab with the newest tools from conda-forge, and compares its
# results with those from this system's Verilator. VERILATORS='5.020 5.042' adds those versions.

.PHONY: test-tools

test-tools:
	@$(NEED) $(BUILD_PACKAGES) libxml2-utils
	@JOBS=$(JOBS) tests/tools/newest $(call absolute,$(BUILD)/tools) $(VERILATORS)
