# make manual    renders docs/ into build/site/manual, and fails on a broken link or anchor.
#                `make site` does this too, and adds the engine that the models' pages run.

MANUAL := $(OUT)/site/manual
MANUAL_TOOLS := $(OUT)/venv/manual

# The manual also shows the source files that docs/ links to. manual.d lists those.
-include $(OUT)/manual.d

.PHONY: manual site-files
manual: $(MANUAL)/index.html
site-files: manual

$(MANUAL)/index.html: README.md web/tokens.css web/logo.svg include/tileswarm/base.h \
    $(shell find docs tools/manual -not -name '*.pyc' -not -name __pycache__) $(MANUAL_TOOLS)/ready
	$(call say,render the manual)
	$(Q)$(MANUAL_TOOLS)/bin/python tools/manual/render.py . $(MANUAL) $(OUT)/manual.d
