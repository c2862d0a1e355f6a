# SPDX-License-Identifier: MIT

$(call program,selftests/readers/describe,selftests/readers/describe.c)

describe := $(B)/asan/selftests/readers/describe
$(call suite,install,$(describe),selftests/readers/install-test $(describe))
$(call suite,apk,$(describe),selftests/readers/apk-test $(describe))
