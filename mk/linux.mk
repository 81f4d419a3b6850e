# `make linux` builds a kernel once, boots it on the Verilog and makes it swap. With PROGRAM=mine.c
# it runs that instead. OPTIONS go to `mmulab boot`, and ARGS to the program. See docs/boot.md.

LINUX_PACKAGES := gcc-riscv64-linux-gnu libc6-dev-riscv64-cross cpio opensbi

.PHONY: linux test-linux

LINUX_FOLDER = $(call absolute,$(BUILD)/linux)

# Through the environment, a path may hold any character.
linux: export GUEST_PROGRAM = $(value PROGRAM)

linux:
	@$(NEED) $(BUILD_PACKAGES) $(LINUX_PACKAGES)
	@$(SUBMAKE) all
	@MMULAB=$(call absolute,$(MMULAB)) MMULAB_LINUX=$(LINUX_FOLDER) \
	    linux/run $${GUEST_PROGRAM:+"$$GUEST_PROGRAM"} $(OPTIONS) -- $(ARGS)

test-linux:
	@$(NEED) $(BUILD_PACKAGES) $(LINUX_PACKAGES) jq
	@$(SUBMAKE) all
	@linux/build-kernel $(LINUX_FOLDER)
	@$(TEST_ENV) MMULAB_LINUX=$(LINUX_FOLDER) tests/linux/run
