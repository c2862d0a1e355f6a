# SPDX-License-Identifier: MIT
#
# Nothing else needs GTK, so only "make jotter" builds this.

jotter := userspace/examples/jotter
gtk-cflags = $(call ask-once,gtk-cflags,--cflags gtk+-3.0)
gtk-libs = $(call ask-once,gtk-libs,--libs gtk+-3.0)

$(call program,examples/jotter,$(call sources-in,$(jotter)))
cflags-$(jotter) = $(call as-system,$(gtk-cflags))
ldflags-examples/jotter = -Wl,--as-needed $(gtk-libs)

$(foreach v,release asan,$(call objects,$v,$(sources-of-examples/jotter))) \
$(sources-of-examples/jotter:%=$(B)/lint/%.tidy): | $(call need,gtk)

.PHONY: jotter
jotter: $(B)/examples/jotter
