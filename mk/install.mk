# Installing, the Debian package, and the test of both.

# For waveforms, tracing a program, one lab, firmware and plots. A simulation needs none of them.
OPTIONAL_PACKAGES = gtkwave valgrind iverilog opensbi $(if $(shell command -v gnuplot),,gnuplot-nox)

.PHONY: install uninstall deb test-install docs-options

# Through the environment, a path may hold any character.
install uninstall: export INSTALL_ROOT = $(DESTDIR)$(PREFIX)

install:
	@$(NEED) $(BUILD_PACKAGES)
	@$(if $(DESTDIR),true,$(NEED) $(OPTIONAL_PACKAGES)) || echo "Going on without them."
	@$(SUBMAKE) all
	@packaging/install $(MMULAB) "$$INSTALL_ROOT"

uninstall:
	@packaging/install --remove "$$INSTALL_ROOT"

deb:
	@$(NEED) $(BUILD_PACKAGES) dpkg-dev
	@$(SUBMAKE) all
	@packaging/deb $(MMULAB) $(VERSION) $(BUILD)

test-install:
	@$(NEED) $(BUILD_PACKAGES) $(OPTIONAL_PACKAGES) dpkg-dev git man-db
	@tests/install/check

# Rewrites the tables at the end of docs/commands.md from the option table.
docs-options: $(MMULAB)
	@sed -i '/^<!-- make docs-options/q' docs/commands.md
	@$(MMULAB) option-tables >>docs/commands.md
