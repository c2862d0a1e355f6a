# SPDX-License-Identifier: MIT
#
# The cache of downloads, and the architecture to build for. A cross-build uses
# Debian's compiler for ARCH, and a sysroot of Debian's libraries in the cache.
# Its output goes to build/ARCH, which is laid out like build/.

# build/ remembers its cache, so "sudo make install" does not fetch it all again.
BATON_CACHE ?= $(or $(realpath $(B)/cache),$(or $(XDG_CACHE_HOME),$(HOME)/.cache)/baton)
ifneq ($(word 2,$(BATON_CACHE)),)
$(error The cache "$(BATON_CACHE)" has a space in its name: choose another with BATON_CACHE=)
endif
cache := $(abspath $(BATON_CACHE))

host-arch := $(patsubst aarch64,arm64,$(patsubst armv%,arm,$(shell uname -m)))
ARCH ?= $(host-arch)
cross := $(filter-out $(host-arch),$(ARCH))
fetch-linux := $(scripts)/fetch-linux
STRIP ?= strip

ifneq ($(cross),)
triplet-arm64 := aarch64-linux-gnu
triplet-arm := arm-linux-gnueabihf
debian-arch-arm64 := arm64
debian-arch-arm := armhf
kernels-arm64 := 6.1

triplet := $(or $(triplet-$(ARCH)),$(error ARCH=$(ARCH): baton cross-builds for arm64 and arm))
ifneq ($(filter install uninstall deb run test%,$(MAKECMDGOALS)),)
$(error ARCH=$(ARCH) only builds, into $(B)/$(ARCH); "make test-arm64" runs the tests)
endif

fetch-linux := DEBIAN_ARCH=$(debian-arch-$(ARCH)) $(fetch-linux)
B := $(B)/$(ARCH)
KERNELS ?= $(kernels-$(ARCH))

# Another list of libraries is another sysroot.
sysroot-packages := busybox-static \
	$(shell awk '$$1 == "build" && $$2 ~ /-dev$$/ { print $$2 }' $(scripts)/packages.list)
sysroot := $(cache)/root-$(ARCH)-$(firstword $(shell echo $(sysroot-packages) | cksum))
sysroot-ready := $(sysroot)/complete
sysroot-libraries := $(sysroot)/usr/lib/$(triplet) $(sysroot)/lib/$(triplet)

CC := $(triplet)-gcc --sysroot=$(sysroot)
AR := $(triplet)-ar
STRIP := $(triplet)-strip
PKG_CONFIG := PKG_CONFIG_SYSROOT_DIR=$(sysroot) \
	PKG_CONFIG_LIBDIR=$(sysroot)/usr/lib/$(triplet)/pkgconfig $(PKG_CONFIG)
release-ldflags += $(sysroot-libraries:%=-Wl,-rpath-link,%)
release-needs += $(ARCH)

$(sysroot-ready):
	$(Q)$(fetch-linux) root '$(sysroot-packages)' $(@D)
endif
