# `make fuzz` runs libFuzzer on each reader in turn, under AddressSanitizer and UBSan.
# FUZZ picks readers, and FUZZ_SECONDS is the time for each.

LDLIBS        += -lz -lzstd
PACKERS       := xz-utils bzip2 zstd zip
TEST_PACKAGES += $(PACKERS) valgrind

FUZZ         ?= trace scenario vectors
FUZZ_SECONDS ?= 600
FUZZ_BUILD   := $(BUILD)/fuzz
FUZZ_FLAGS   := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all
FUZZ_OBJECTS := $(filter $(addprefix $(BUILD)/,sim/input/% sim/host/% model/base/% model/config.o),$(OBJECTS))

.PHONY: fuzz

fuzz:
	@$(NEED) $(BUILD_PACKAGES) $(PACKERS) clang libclang-rt-dev
	@$(SUBMAKE) BUILD=$(FUZZ_BUILD) CC=clang CFLAGS='$(FUZZ_FLAGS)' $(FUZZ:%=$(FUZZ_BUILD)/fuzz-%)
	@tests/fuzz/make-seeds $(FUZZ_BUILD)/corpus
	@for reader in $(FUZZ); do \
	    echo "  FUZZ  $$reader"; \
	    $(FUZZ_BUILD)/fuzz-$$reader -max_total_time=$(FUZZ_SECONDS) -max_len=2048 -timeout=20 \
	        -verbosity=0 -print_final_stats=1 -artifact_prefix=$(FUZZ_BUILD)/$$reader- \
	        $(FUZZ_BUILD)/corpus/$$reader || exit 1; \
	done

$(BUILD)/fuzz-%: tests/fuzz/%.c tests/fuzz/fuzz.h $(FUZZ_OBJECTS)
	@echo "  LINK  $@"
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -fsanitize=fuzzer -o $@ $(filter-out %.h,$^) $(LDLIBS)
