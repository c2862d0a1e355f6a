# SPDX-License-Identifier: MIT

manager-tests := $(addprefix selftests/batond/,security_test service_test storage_test)
manager-programs := $(manager-tests) selftests/batond/rogue

$(foreach p,$(manager-programs),$(call program,$p,$p.c))
cflags-selftests/batond = -isystem $(kselftest-headers) -Wno-missing-prototypes
$(call objects,release,$(manager-tests:=.c)): | $(need-linux-source)

# On the virtual clock, the time-outs that these wait for take no time.
manager-guest = $(vm-run) --system --clock virtual \
	--add selftests/batond/state-v1 --add selftests/batond/state-v2 \
	$(addprefix --add $(B)/,$(manager-programs))

$(foreach k,$(firstword $(test-kernels)), \
	$(call suite,manager,$(vm-run) userspace vm $(addprefix $(B)/,$(manager-programs)), \
		$(manager-guest) --kernel $k selftests/vm/run-kselftests $(notdir $(manager-tests))))

$(call program,selftests/batond/manager-bench,selftests/batond/bench.c)
manager-bench := $(B)/selftests/batond/manager-bench
bench-parts += activities sim

.PHONY: bench-activities bench-sim
bench-activities: $(manager-bench) $(vm-run) userspace vm kernel-$(BENCH_KERNEL)
	@mkdir -p $(B)/bench
	@echo 'bench: counting the instructions of starts and of Back, up to 10,000 activities'
	$(Q)$(vm-run) --kernel $(BENCH_KERNEL) --system --clock instructions --silence 600 \
		$(manager-bench) vm /usr/libexec/baton/example >$(B)/bench/activities.rows

bench-sim: $(manager-bench) $(B)/bin/baton
	@mkdir -p $(B)/bench
	@echo 'bench: timing the simulator'
	$(Q)$(manager-bench) sim $(B)/bin/baton selftests/batond/bench.scn >$(B)/bench/sim.rows
