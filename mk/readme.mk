# `make test-readme` does what the README and the tutorial tell a newcomer to do.

.PHONY: test-readme

test-readme:
	@$(TEST_ENV) $(MAKE) --no-print-directory run
	@$(NEED) valgrind gnuplot-nox
	@$(TEST_ENV) scripts/follow-page README.md
	@$(TEST_ENV) scripts/follow-page docs/tutorial.md
