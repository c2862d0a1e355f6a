// SPDX-License-Identifier: MIT
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>
#include <fcntl.h>
#include <unistd.h>

#include "batond/record.h"

static void every_flipped_bit_and_every_cut_is_noticed(void **state)
{
	struct baton_parcel body = parcel_view("some state", 10), copy = {};
	char path[] = "/tmp/record-XXXXXX";
	struct error err;
	u8 good[64];
	ssize_t size;
	int fd;

	close(mkstemp(path));
	assert_int_equal(record_write(path, RECORD_TASK, &body, &err), 0);
	assert_int_equal(record_read(path, RECORD_PACKAGE, &copy, &err),
			 -EBADMSG);
	assert_int_equal(record_read(path, RECORD_TASK, &copy, &err), 0);
	assert_int_equal(copy.size, body.size);
	assert_memory_equal(copy.data, body.data, body.size);
	parcel_release(&copy);

	fd = open(path, O_RDWR);
	size = read(fd, good, sizeof(good));
	assert_int_equal(size, 24 + body.size);
	for (ssize_t bit = 0; bit < 8 * size; bit++) {
		good[bit / 8] ^= BIT(bit % 8);
		assert_int_equal(pwrite(fd, good, size, 0), size);
		assert_int_equal(record_read(path, RECORD_TASK, &copy, &err),
				 -EBADMSG);
		good[bit / 8] ^= BIT(bit % 8);
	}
	assert_int_equal(pwrite(fd, good, size, 0), size);
	while (size--) {
		assert_int_equal(ftruncate(fd, size), 0);
		assert_int_equal(record_read(path, RECORD_TASK, &copy, &err),
				 -EBADMSG);
	}
	close(fd);
	assert_int_equal(record_remove(path, &err), 0);
	assert_int_equal(record_read(path, RECORD_TASK, &copy, &err), -ENOENT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_flipped_bit_and_every_cut_is_noticed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
