# SPDX-License-Identifier: MIT
#
# Kernels, and the module for each. The VM boots what it finds in
# build/lib/baton/kernels/NAME/: an image, and a baton.ko to match. NAME is one
# of KERNELS, or "custom" for KDIR= and KERNEL=; "default" is a link.

KERNELS ?= 6.1 6.12

kernel-cache = $(cache)/kernel-$1$(if $(cross),-$(ARCH))
BENCH_KERNEL ?= 6.1

kernels := $(B)/lib/baton/kernels
vm-run := $(B)/selftests/vm-run
on-debian := $(shell . $(scripts)/lib.sh && on_debian && echo yes)

linux-source := $(cache)/source-6.1
linux-tarball := $(linux-source)/linux.tar.xz

# The kselftest harness and checkpatch.pl come from Linux's source.
ifdef KSRC
kselftest-headers := $(KSRC)/tools/testing/selftests
checkpatch := $(KSRC)/scripts/checkpatch.pl
need-linux-source :=
else
kselftest-headers := $(linux-source)/kselftest
checkpatch := $(linux-source)/checkpatch/checkpatch.pl
need-linux-source := $(linux-source)/complete
endif

$(linux-source)/complete: | $(call need,module)
	$(Q)$(scripts)/fetch-linux source 6.1 $(@D)

$(linux-tarball): | $(linux-source)/complete ;

module-sources := $(wildcard Kbuild kmod/Kbuild kmod/*.[ch] uapi/linux/*.h)

# $(call kbuild,FOLDER,KDIR,ARGUMENTS): a recipe that builds FOLDER/baton.ko.
# Kbuild writes beside the sources, so it is given a folder of links to them.
define kbuild
	$(if $(word 2,$(CURDIR)),$(error Kbuild cannot work under "$(CURDIR)", which has a space))
	@mkdir -p $1 && find $1 -xtype l -delete
	@for file in $(module-sources); do \
		mkdir -p "$1/$$(dirname $$file)" && ln -sfn "$(CURDIR)/$$file" "$1/$$file"; done
	+$(Q)$(MAKE) $(if $(Q),-s) -C $2 M=$(abspath $1) CONFIG_DEBUG_INFO_BTF_MODULES= \
		KCFLAGS=$(WERROR) $(if $(cross),ARCH=$(ARCH) CROSS_COMPILE=$(triplet)-) $3 modules
	@touch $1/baton.ko
endef

# $(call module,NAME,KDIR,PREREQUISITES): declares build/kmod/NAME/baton.ko.
module = $(eval $(call module-rule,$1,$2,$3))
define module-rule
$(B)/kmod/$1/baton.ko: $(module-sources) $3 | $(call need,module $(cross))
	$$(say) KBUILD $$@
	$$(call kbuild,$$(@D),$2)
endef

# A link would dangle for a user who cannot read this one's cache.
link-or-copy = mkdir -p $(dir $2) && { ln -Lf $1 $2 2>/dev/null || cp -f $1 $2; } && touch -c $2

# $1: series
define debian-kernel-rules
$(call kernel-cache,$1)/complete: | $(call need,module)
	$$(Q)$(fetch-linux) kernel $1 $$(@D)

$(kernels)/$1/image: $(call kernel-cache,$1)/complete
	$$(Q)$$(call link-or-copy,$$(<D)/vmlinux,$$@)

$(kernels)/$1/binder_linux.ko: $(call kernel-cache,$1)/complete
	$$(Q)$$(call link-or-copy,$$(<D)/binder_linux.ko,$$@)

$(call module-rule,$1,$(call kernel-cache,$1)/build,$(call kernel-cache,$1)/complete)

kernel-$1: $(kernels)/$1/binder_linux.ko

# Debian's own, for a guest with devices.
$(call kernel-cache,$1)/modules/complete: $(call kernel-cache,$1)/complete
	$$(Q)$(fetch-linux) modules "$$$$(basename "$$$$(readlink $$(<D)/build)" | cut -d- -f3-)" $$(@D)

.PHONY: modules-$1
modules-$1: $(call kernel-cache,$1)/modules/complete kernel-$1
	@ln -sfn $$(<D) $(kernels)/$1/modules
endef

# $1: name
define kernel-rules
$(kernels)/$1/baton.ko: $(B)/kmod/$1/baton.ko
	@mkdir -p $$(@D)
	$$(Q)$(STRIP) --strip-debug -o $$@ $$<

.PHONY: kernel-$1
kernel-$1: $(kernels)/$1/image $(kernels)/$1/baton.ko | $(call need,vm)
endef

$(foreach k,$(KERNELS),$(eval $(call debian-kernel-rules,$k)))
$(foreach k,$(KERNELS) custom,$(eval $(call kernel-rules,$k)))

ifdef KDIR
ifeq ($(wildcard $(KDIR)/Makefile),)
$(error KDIR=$(KDIR) has no Makefile: give a kernel's build folder or headers)
endif
KERNEL ?= $(wildcard $(KDIR)/arch/x86/boot/bzImage $(KDIR)/arch/arm64/boot/Image)
default-kernel := $(if $(KERNEL),custom)
test-kernels := $(default-kernel)

# Changes when KDIR or KERNEL does, so that what was made from them is remade.
$(B)/kmod/custom.choice: FORCE
	@mkdir -p $(@D) && echo '$(abspath $(KDIR) $(KERNEL))' >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else rm -rf $(@D)/custom; mv $@.new $@; fi

$(call module,custom,$(KDIR),$(B)/kmod/custom.choice $(wildcard $(KDIR)/Module.symvers))

$(kernels)/custom/image: $(KERNEL) $(B)/kmod/custom.choice
	$(Q)install -D -m 644 $< $@

all: $(B)/kmod/custom/baton.ko
else ifdef KERNEL
$(error KERNEL= needs KDIR=, the folder to build the module for that kernel in)
else ifdef on-debian
default-kernel := $(firstword $(KERNELS))
test-kernels := $(KERNELS)
endif

.PHONY: default-kernel kernels FORCE
kernels: $(addprefix kernel-,$(test-kernels))
all: default-kernel

ifneq ($(default-kernel),)
default-kernel: kernel-$(default-kernel)
	@ln -sfn $(default-kernel) $(kernels)/default
	@[ ! -d $(cache) ] || ln -sfn $(cache) $(B)/cache
else
default-kernel: | $(if $(KDIR)$(on-debian),,$(call need,module vm))
	@echo 'baton: no kernel for the VM; "baton run --sim" and "baton check" need none.'
	@echo 'baton: for the VM, add KDIR=/lib/modules/RELEASE/build KERNEL=/boot/vmlinuz-RELEASE'
endif
