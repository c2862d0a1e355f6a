# SPDX-License-Identifier: MIT

in-guest = $(B)/bin/baton shell --add selftests/lib/tap.sh:/work/tap.sh \
	--add selftests/shell/$1:/work/$1 ./$1

$(call suite,prompt,userspace vm,$(call in-guest,prompt-test))

# "make test-monkey MONKEY_COUNT=100000" is the long run.
MONKEY_COUNT ?= 5000
$(call slow-suite,monkey,userspace vm,$(call in-guest,monkey-test) $(MONKEY_COUNT))
