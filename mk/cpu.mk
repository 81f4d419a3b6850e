# The hart's tests cross-compile their guests, and compare with QEMU.

TEST_PACKAGES += gcc-riscv64-linux-gnu qemu-system-misc

# A guest is GNU C for RISC-V, and its test chooses the values of these macros.
GUEST_MACROS := -DSEED=1 -DSTREAMS=1 -DSHOW=0 -DWIDEST=3 -DSOFTWARE_AD=0 -DCHANGE=LEAF -DFENCE='""' \
                -DSTORY=SERVED

$(BUILD)/lint/tests/cpu/data/%.ok: tests/cpu/data/%.c tests/cpu/data/guest.h .clang-tidy
	@echo "  LINT  $<"
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- --target=riscv64 -march=rv64g -ffreestanding -Wall -Wextra -Werror \
	    $(GUEST_MACROS) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@
