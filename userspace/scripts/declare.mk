# SPDX-License-Identifier: MIT
#
# What a build.mk may use.
#
#   $(call program,bin/batond,userspace/system/batond/main.c)
#	Links build/bin/batond, and build/asan/bin/batond on demand. build/
#	is laid out like the installed tree: "make" builds, and "make install"
#	installs, the programs in bin/ and libexec/baton/.
#
#   cflags-FILE, cflags-FOLDER, ldflags-PROGRAM
#	More flags for a source, for a folder's sources, for a program.
#	A program with -static gets no library but the C library.
#
#   uses-FILE, uses-FOLDER += userspace/sdk/app
#	Each folder's sources, less those of programs, form an archive. The
#	#include lines tell which archives a program needs; this adds others.
#
#   $(call objects,VARIANT,SOURCES), $(call archives,VARIANT,FOLDERS)
#   $(call sources-in,FOLDERS), $(call closure,FOLDERS)
#	For rules of one's own, such as those of a shared library.
#
#   $(call suite,NAME,PREREQUISITES,COMMAND), $(call slow-suite,...)
#	Adds a command that prints TAP to "make test", or to "make test-slow".
#	"make test-NAME" runs it alone.
#
#   kselftests += selftests/driver/call_test
#	Programs that "make test" runs in the VM, on each kernel.
#
#   $(call need,GROUPS)
#	An order-only prerequisite that installs groups of packages.list.

folders := $(sort $(shell find $(wildcard userspace selftests) -type d))
sources := $(wildcard $(addsuffix /*.c,$(folders)))
headers := $(wildcard $(addsuffix /*.h,$(folders)))

programs :=
program = $(eval programs += $1)$(eval sources-of-$1 := $2)

suites :=
slow-suites :=
describe-suite = $(eval needs-of-$1 := $$2)$(eval command-of-$1 := $$3)
suite = $(eval suites += $1)$(describe-suite)
slow-suite = $(eval slow-suites += $1)$(describe-suite)

objects = $(patsubst %.c,$(B)/obj/$1/%.o,$2)
archives = $(patsubst %,$(B)/obj/$1/%.a,$2)
sources-in = $(wildcard $(addsuffix /*.c,$1))
need = $(addprefix $(B)/packages/,$1)

# Defines uses-FILE for each source and header.
$(foreach use,$(shell awk -f $(scripts)/uses.awk $(sources) $(headers) </dev/null), \
	$(eval uses-$(subst =, += ,$(use))))

# The folders $1 and all that they use, directly or not; $2 is those seen.
closure = $(if $1,$(call closure,$(filter-out $1 $2,$(call used-by,$1)),$1 $2),$(sort $2))
used-by = $(sort $(foreach f,$1,$(uses-$f) \
	$(foreach s,$(filter-out $(program-sources),$(wildcard $f/*.[ch])),$(uses-$s))))
program-sources = $(foreach p,$(programs),$(sources-of-$p))

package-groups := $(sort $(shell awk '/^[a-z]/ { print $$1 }' $(scripts)/packages.list))

$(call need,$(package-groups)): $(B)/packages/%: $(scripts)/packages.list
	$(Q)$(scripts)/need-packages $*
	@mkdir -p $(@D) && touch $@
