# `make waves` records and checks every scene, `make wave NAME=hit` opens one in GTKWave, and
# `make screenshots` retakes the manual's pictures. ENGINE=model spares compiling the Verilog.

SCENES := $(sort $(basename $(notdir $(wildcard waves/scenes/*.sh))))
WAVES  := $(BUILD)/waves

SCREENSHOT_PACKAGES := xvfb xauth imagemagick fonts-dejavu-core adwaita-icon-theme librsvg2-common
SCREENSHOT          := xvfb-run -a -s '-screen 0 1400x1200x24' waves/screenshot

.PHONY: waves wave screenshots $(SCENES:%=scene-%)

$(SCENES:%=scene-%): scene-%: $(MMULAB)
	@echo "  SCENE $(WAVES)/$*.gtkw"
	@MMULAB=$(MMULAB) WAVES=$(WAVES) waves/scenes/$*.sh

waves:
	@$(NEED) $(RUN_PACKAGES)
	@$(SUBMAKE) $(SCENES:%=scene-%)
	@echo "Each shows what it claims. To open one: make wave NAME=page-fault"

wave:
	$(if $(filter 1,$(words $(filter $(NAME),$(SCENES)))),,$(error NAME must be one of: $(SCENES)))
	@$(NEED) $(RUN_PACKAGES)
	@$(SUBMAKE) scene-$(NAME)
	gtkwave $(WAVES)/$(NAME).gtkw

screenshots: waves run
	@$(NEED) $(SCREENSHOT_PACKAGES)
	@mkdir -p docs/images/scenes
	@$(SCREENSHOT) $(BUILD)/sample.gtkw docs/images/gtkwave.png
	@for scene in $(SCENES); do \
	    echo "  SHOT  docs/images/scenes/$$scene.png"; \
	    $(SCREENSHOT) $(WAVES)/$$scene.gtkw docs/images/scenes/$$scene.png || exit 1; \
	done
