# SPDX-License-Identifier: MIT

kiosk := $(B)/selftests/kiosk
kiosk-tests := kiosk_test sandbox_test
SOAK_FAULTS ?= 500
SOAK_SEED ?= 1
POWER_CUTS ?= 4

$(foreach p,$(kiosk-tests) till soak power,$(call program,selftests/kiosk/$p,selftests/kiosk/$p.c))
cflags-selftests/kiosk = $(cflags-selftests/batond)
$(call objects,release,$(kiosk-tests:%=selftests/kiosk/%.c)): | $(need-linux-source)

kiosk-needs := $(vm-run) userspace vm $(kiosk)/till
kiosk-guest := $(vm-run) --system --clock virtual --add $(kiosk)/till

$(call suite,kiosk-config,userspace,selftests/kiosk/config-test $(B))
$(foreach t,$(kiosk-tests),$(call suite,$(t:_test=),$(kiosk-needs) $(kiosk)/$t, \
	$(kiosk-guest) --add selftests/batond/state-v1 $(kiosk)/$t))
$(call slow-suite,soak,$(kiosk-needs) $(kiosk)/soak, \
	$(kiosk-guest) --silence 300 $(kiosk)/soak $(SOAK_FAULTS) $(SOAK_SEED))
$(call slow-suite,power,$(kiosk-needs) $(kiosk)/power modules-$(default-kernel) | $(call need,disk test), \
	selftests/kiosk/power-test $(vm-run) $(kiosk) $(POWER_CUTS))
