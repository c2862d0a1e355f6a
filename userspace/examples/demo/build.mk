# SPDX-License-Identifier: MIT

# Where the demo's picture goes: window, vnc or vnc:N.
SHOW ?= $(if $(DISPLAY)$(WAYLAND_DISPLAY),window,vnc)

.PHONY: demo demo-parts
demo-parts: userspace vm screen jotter modules-$(default-kernel) | $(call need,terminal display)
demo: demo-parts | $(if $(filter window,$(SHOW)),$(call need,desktop))
	$(Q)SHOW='$(SHOW)' userspace/examples/demo/demo $(B)
