# SPDX-License-Identifier: MIT

$(call program,bin/batond,userspace/system/batond/main.c)
