# SPDX-License-Identifier: MIT
#
# What a build.mk needs for code that draws. None of it is looked for, or
# installed, until such code is built.
#
#   $(call drawing-folder,FOLDER), $(call drawing-program,PROGRAM)

protocols := $(B)/protocols
protocol-files := $(foreach p,privileged xdg-shell,$(protocols)/$p.h $(protocols)/$p.tables)

drawing-libraries := wayland-client xkbcommon pangocairo libpng
drawing-cflags = $(call ask-once,drawing-cflags,--cflags $(drawing-libraries))
drawing-libs = $(call ask-once,drawing-libs,--libs $(drawing-libraries))

define drawing-folder-rules
cflags-$1 = -isystem $(protocols) $$(call as-system,$$(drawing-cflags))
$(foreach v,release asan,$(call objects,$v,$(call sources-in,$1))) \
$(patsubst %,$(B)/lint/%.tidy,$(call sources-in,$1)): $(protocol-files)
endef

drawing-folder = $(eval $(call drawing-folder-rules,$1))
drawing-program = $(eval ldflags-$1 = -Wl,--as-needed $$(drawing-libs))

$(protocols)/xdg-shell.xml: | $(call need,screen)
	@mkdir -p $(@D)
	$(Q)cp "$$($(PKG_CONFIG) --variable=pkgdatadir wayland-protocols)/stable/xdg-shell/$(@F)" $@

$(protocols)/privileged.xml: userspace/system/canvas/privileged.xml | $(call need,screen)
	$(Q)install -D -m 644 $< $@

$(protocols)/%.h: $(protocols)/%.xml
	$(Q)wayland-scanner client-header $< $@

$(protocols)/%.tables: $(protocols)/%.xml
	$(Q)wayland-scanner private-code $< $@
