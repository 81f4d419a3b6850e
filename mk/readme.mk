# `make test-readme` does what the README tells a newcomer to do.

.PHONY: test-readme

test-readme:
	@$(TEST_ENV) $(MAKE) --no-print-directory run
	@$(NEED) valgrind gnuplot-nox
	@$(TEST_ENV) scripts/readme-commands
