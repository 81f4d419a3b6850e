# The pages of --html. The program carries their sources, so building it needs no node.
# `make test-pages` drives them in Chromium, `make lint` checks their JavaScript, and
# `make player-picture` retakes docs/images/player.png.

PAGE_SOURCES := $(sort $(wildcard page/*.css page/*/*))
GENERATED    += $(BUILD)/generated/page_sources.h

# A page has the modules of a folder in one script, where they need not import each other.
$(BUILD)/generated/page_sources.h: $(PAGE_SOURCES) page/player/. mk/page.mk scripts/embed
	@mkdir -p $(@D)
	@scripts/embed $(PAGE_SOURCES) | awk '/^ *"import /, /;\\n"$$/ { next } 1' >$@

PAGE_PACKAGES := $(BUILD_PACKAGES) gnuplot-nox chromium fonts-lato fonts-dejavu-core

NODE_TOOLS := $(BUILD)/node/node_modules
NODE_ENV    = NODE_PATH=$(abspath $(NODE_TOOLS)) PATH="$(abspath $(NODE_TOOLS))/.bin:$$PATH"

.PHONY: node-tools lint-js test-pages player-picture

# Some packages of node bring npm with them, and conflict with Debian's.
node-tools:
	@command -v node >/dev/null || $(NEED) nodejs
	@command -v npm >/dev/null || $(NEED) npm
	@$(NEED) --least node 18.18
	@cmp -s package-lock.json $(BUILD)/node/installed || { \
	    echo "  NPM   $(NODE_TOOLS)" && mkdir -p $(BUILD)/node && \
	    cp package.json package-lock.json $(BUILD)/node && cd $(BUILD)/node && \
	    npm ci --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error && \
	    cp package-lock.json installed; }

lint: lint-js

lint-js: node-tools
	@$(NODE_ENV) eslint --max-warnings 0 .
	@$(NODE_ENV) tsc --project tsconfig.json

test-pages: node-tools
	@$(NEED) $(PAGE_PACKAGES) gcc-riscv64-linux-gnu
	@$(SUBMAKE) all
	@$(TEST_ENV) $(NODE_ENV) node --test --test-reporter=spec tests/pages/pages_test.js

player-picture:
	@$(NEED) $(PAGE_PACKAGES) imagemagick
	@$(SUBMAKE) all
	@$(TEST_ENV) scripts/player-picture docs/images/player.png
