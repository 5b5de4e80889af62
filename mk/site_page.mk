# make player    installs what is missing, and builds what `tileswarm export` begins its files with
#
# The site's page and the player are the server's page, with the engine of mk/site.mk.

PAGE_BUNDLES := $(OUT)/generated/web_assets.c
page_of = node tools/site/pages.mjs $(1) $(VERSION) $(OUT)/web $(SITE) $(2) >$@

# A scenario needs no reader but that of shapes, and the one for DXF is under the GPL.
PLAYER_FILES := $(patsubst %,engine/%,engine.wasm worker.js shapes.js licences.txt)

.PHONY: player
player: site-packages
	@$(MAKE) $(PARALLEL) $(PLAYER_FILE) SANITIZE=

$(PLAYER_FILE): $(PAGE_BUNDLES) $(addprefix $(SITE)/,$(PLAYER_FILES)) tools/site/pages.mjs
	$(call say,pack $@)
	$(Q)$(call page_of,player,$(PLAYER_FILES))

$(SITE)/player.html: $(PLAYER_FILE)
	$(Q)cp $< $@

$(SITE)/index.html: $(PAGE_BUNDLES) tools/site/pages.mjs
	@mkdir -p $(@D)
	$(Q)rm -f $(@D)/*.webp && cp $(OUT)/web/* $(@D)
	$(Q)$(call page_of,site)

# The list of what is kept offline comes last, since it has every other file.
site-files: $(SITE)/index.html $(SITE)/player.html
	$(Q)node tools/site/offline.mjs $(SITE)
