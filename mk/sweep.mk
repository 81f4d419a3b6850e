# `make test-slurm` tests sweeps against a real one-node Slurm, and `make plots` redraws the
# manual's plots.

TEST_PACKAGES += gnuplot-nox libxml2-utils

SLURM_PACKAGES := $(BUILD_PACKAGES) slurm-wlm munge iproute2

.PHONY: test-slurm plots

test-slurm:
	@$(NEED) $(SLURM_PACKAGES)
	@$(SUBMAKE) all
	@$(TEST_ENV) tests/slurm/cluster tests/slurm/run

plots:
	@$(NEED) $(PAGE_PACKAGES) imagemagick
	@$(SUBMAKE) all
	@$(TEST_ENV) scripts/plots docs/images/plots
