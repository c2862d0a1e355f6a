# SPDX-License-Identifier: MIT
#
# "make bench" runs its parts one after another. Part NAME is a target
# bench-NAME that writes build/bench/NAME.rows, as report.awk describes them.

$(call program,selftests/bench/ipc-bench,selftests/bench/main.c)

bench-parts += instructions ns

ipc-bench-needs = $(vm-run) kernel-$(BENCH_KERNEL) $(B)/selftests/bench/ipc-bench
ipc-bench = $(vm-run) --kernel $(BENCH_KERNEL) --binder --silence 600 $1 \
	$(B)/selftests/bench/ipc-bench $2

.PHONY: bench bench-instructions bench-ns
bench:
	+$(Q)for part in $(bench-parts); do $(MAKE) --no-print-directory bench-$$part || exit; done
	$(Q)awk -v compared=$(B)/bench.json -v figures=$(B)/bench-figures.json \
		-f selftests/bench/report.awk $(bench-parts:%=$(B)/bench/%.rows)

bench-instructions: $(ipc-bench-needs)
	@mkdir -p $(B)/bench
	@echo 'bench: counting the instructions of baton, Binder and a socket on Linux $(BENCH_KERNEL)'
	$(Q)$(call ipc-bench,--clock instructions,instructions) >$(B)/bench/instructions.rows

bench-ns: $(ipc-bench-needs)
	@mkdir -p $(B)/bench
	@echo "bench: timing them on 2 CPUs; the host's load is $$(cut -d' ' -f1 /proc/loadavg)"
	$(Q)$(call ipc-bench,--cpus 2,ns) >$(B)/bench/ns.rows

# Instruction counts repeat exactly enough to hold the targets in CI.
$(call slow-suite,bench,bench-instructions, \
	awk -v tap=1 -f selftests/bench/report.awk $(B)/bench/instructions.rows)
