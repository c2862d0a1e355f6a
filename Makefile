# SPDX-License-Identifier: MIT
#
# One make reads the whole tree. userspace/scripts/ has the rules, a folder's
# build.mk has what is special to it, and all output goes to build/.
# Documentation/building.rst explains both; "make help" lists the targets.

VERSION := 0.2.0

B := build
scripts := userspace/scripts
tour := userspace/examples/tour.scn

MAKEFLAGS += --no-builtin-rules --no-print-directory
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell nproc)
endif
ifneq ($(filter clean,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif
.DELETE_ON_ERROR:

.PHONY: all run help clean
all:

include $(scripts)/flags.mk
include $(scripts)/arch.mk
include $(scripts)/declare.mk
include $(scripts)/drawing.mk
include $(scripts)/kernel.mk
include $(sort $(wildcard $(addsuffix /build.mk,kmod $(folders))))
include $(scripts)/compile.mk
include $(scripts)/test.mk
include $(scripts)/lint.mk

# One name may hold spaces; otherwise the shell splits and expands the words.
SCENARIO ?= $(tour)
export SCENARIO
run: all
	$(Q)if [ -e "$$SCENARIO" ]; then set -- "$$SCENARIO"; else set -- $$SCENARIO; fi; \
		$(B)/bin/baton run "$$@"
ifeq ($(SCENARIO),$(tour))
	@printf '\n%s\n\n' '$$ baton run --sim --compare 13,16 $(tour)'
	$(Q)$(B)/bin/baton run --sim --compare 13,16 $(tour) || [ $$? = 1 ]
endif

help:
	@sed -n 's/^#: *//p' Makefile

#: make              the programs, the libraries and all that the VM needs
#: make run          play a short tour in the VM; SCENARIO=FILE plays your own
#: make demo         a launcher and three apps to click on, in a window or by VNC
#: make screen       what "baton run --screen" and a device's display need
#: make test         unit tests, and the kselftests and scenarios on both kernels
#: make test-NAME    one suite of those; test-unit is all the unit tests
#: make test-slow    the fuzzers, briefly, the packages and other slow suites
#: make test-debug   the driver's tests under KASAN, lockdep and kmemleak
#: make test-arm64   the kselftests and scenarios on an emulated arm64
#: make fuzz         fuzz the driver for long
#: make bench        measure against Binder and a Unix socket
#: make lint         all linters; FILES= chooses files, as for "make format"
#: make userspace    only what needs no kernel headers and no QEMU
#: make kernels      the module for both of Debian's kernels
#: make install      install under PREFIX (/usr/local) and DESTDIR; also uninstall
#: make deb          Debian packages, in build/deb
#: make clean        remove build/; the downloads stay in ~/.cache/baton
#:
#: KDIR=FOLDER builds the module for another kernel, and KERNEL=IMAGE boots it.
#: ARCH=arm64 cross-builds into build/arm64; ARCH=arm builds userspace only.
#: V=1 shows the commands.

clean:
	rm -rf $(B)
