# SPDX-License-Identifier: MIT

$(call program,libexec/baton/counter,userspace/examples/counter/counter.c)
