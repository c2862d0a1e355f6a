# SPDX-License-Identifier: MIT

$(call program,bin/batond,userspace/system/batond/main.c)

# Each page of the manager's code counts towards its memory, and no app waits for these.
cflags-userspace/system/args := -Os
cflags-userspace/system/shell := -Os
cflags-userspace/system/batond/config.c := -Os
cflags-userspace/system/batond/accounts.c := -Os
ldflags-bin/batond := -Wl,-z,pack-relative-relocs
