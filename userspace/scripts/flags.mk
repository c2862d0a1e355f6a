# SPDX-License-Identifier: MIT
#
# Tools and flags. Each source can be built in three variants:
#
#   release  what users run; position independent, so libraries share it
#   asan     with ASan and UBSan, for the unit tests
#   fuzz     the same with libFuzzer's instrumentation, which needs clang

CLANG ?= clang
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
WERROR ?= -Werror

# Checkouts in different folders may share what ccache has.
CCACHE ?= $(shell command -v ccache)
CCACHE := $(CCACHE)
export CCACHE_NOHASHDIR := 1

# pkg-config is asked at first use, when the packages have been installed.
libraries := libnl-genl-3.0 expat libzip jansson libseccomp
ask-once = $(eval $1 := $$(shell $(PKG_CONFIG) $2))$($1)
library-cflags = $(call ask-once,library-cflags,--cflags $(libraries))
library-libs = $(call ask-once,library-libs,--libs $(libraries))
as-system = $(patsubst -I%,-isystem %,$1)

# A group of userspace/ is given the headers of those that it may use, and no others.
groups-sdk := sdk
groups-system := sdk system
groups-tools := sdk system tools
groups-for = $(if $(filter userspace/%,$1),$(groups-$(word 2,$(subst /, ,$1))),$(groups-tools))
includes-for = $(patsubst %,-Iuserspace/%,sdk/include $(call groups-for,$1)) -Iuapi \
	       $(if $(filter selftests/%,$1),-Iselftests) $(call as-system,$(library-cflags))
warnings := -Wall -Wextra -Wmissing-prototypes -Wstrict-prototypes \
	    -Wno-unused-parameter -Wno-missing-field-initializers $(WERROR)
common-cflags = -std=gnu11 -D_GNU_SOURCE= -DBATON_VERSION='"$(VERSION)"' \
		-pthread $(warnings) $(CPPFLAGS)
common-libs = -pthread -Wl,--as-needed $(library-libs) -lm

sanitize := -fsanitize=address,undefined -fno-sanitize-recover=all

release-cc = $(CC)
release-cflags = $(CFLAGS) -fPIC -fno-semantic-interposition \
		 -ffunction-sections -fdata-sections -fstack-protector-strong
release-ldflags = -Wl,--gc-sections -Wl,-z,relro,-z,now $(LDFLAGS)
release-needs := build

asan-cc = $(CC)
asan-cflags = -Og -g1 -fno-omit-frame-pointer $(sanitize)
asan-ldflags = $(sanitize)
asan-needs := build test

fuzz-cc = $(CLANG)
fuzz-cflags = -O1 -g1 -fno-omit-frame-pointer $(sanitize) -fsanitize=fuzzer-no-link
fuzz-ldflags = $(sanitize) -fsanitize=fuzzer
fuzz-needs := build fuzz

# V=1 shows the commands in place of one line for each.
ifeq ($(V),1)
Q :=
say := @:
else
Q := @
say := @printf '  %-7s %s\n'
endif
