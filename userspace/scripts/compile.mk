# SPDX-License-Identifier: MIT
#
# Turns the sources, and what the build.mk files declared, into rules.

unit-tests := $(patsubst %.c,%,$(wildcard selftests/unit/*/*_test.c))
fuzzers := $(patsubst %.c,%,$(wildcard selftests/fuzz/*_fuzz.c))
$(foreach p,$(unit-tests) $(fuzzers),$(call program,$p,$p.c))
$(foreach p,$(unit-tests),$(eval ldflags-$p += -lcmocka))

program-sources := $(program-sources)
archive-sources := $(filter-out $(program-sources),$(sources))
archive-folders := $(sort $(patsubst %/,%,$(dir $(archive-sources))))
$(foreach p,$(programs),$(eval folders-of-$p := $(filter $(archive-folders), \
	$(call closure,$(sort $(foreach s,$(sources-of-$p),$(uses-$s)))))))

cflags-for = $(common-cflags) $(call includes-for,$1) \
	     $(cflags-$(patsubst %/,%,$(dir $1))) $(cflags-$1)

# $1: variant
define object-rule
$(B)/obj/$1/%.o: %.c $(scripts)/flags.mk | $(call need,$($1-needs)) $(sysroot-ready)
	$$(say) CC '$$<$(if $(filter-out release,$1), [$1])'
	@mkdir -p $$(@D)
	$$(Q)$$(CCACHE) $$($1-cc) $$($1-cflags) $$(call cflags-for,$$<) -MMD -MP -c $$< -o $$@
endef

# $1: variant, $2: folder. The folder's own date tells when a source has gone.
define archive-rule
$(call archives,$1,$2): $(call objects,$1,$(filter $(archive-sources),$(call sources-in,$2))) $2/.
	$$(Q)rm -f $$@ && $$(AR) rcsT $$@ $$(filter %.o,$$^)
endef

# $1: variant, $2: program, $3: the variant's output folder
define program-rule
$3/$2: $(call objects,$1,$(sources-of-$2)) $(call archives,$1,$(folders-of-$2))
	$$(say) LD $$@
	@mkdir -p $$(@D)
	$$(Q)$$($1-cc) $$($1-ldflags) -o $$@ $$(filter %.o,$$^) \
		-Wl,--start-group $$(filter %.a,$$^) -Wl,--end-group \
		$$(ldflags-$2) $$(if $$(filter -static,$$(ldflags-$2)),,$$(common-libs))
endef

$(foreach v,release asan fuzz,$(eval $(call object-rule,$v)) \
	$(foreach f,$(archive-folders),$(eval $(call archive-rule,$v,$f))))
$(foreach p,$(filter-out $(fuzzers),$(programs)), \
	$(eval $(call program-rule,release,$p,$(B))) \
	$(eval $(call program-rule,asan,$p,$(B)/asan)))
$(foreach p,$(fuzzers),$(eval $(call program-rule,fuzz,$p,$(B)/fuzz)))

installed-programs := $(filter bin/% libexec/%,$(programs))

.PHONY: userspace
userspace: $(addprefix $(B)/,$(installed-programs))
all: userspace

-include $(wildcard $(foreach v,release asan fuzz,$(patsubst %.c,$(B)/obj/$v/%.d,$(sources))))
