// SPDX-License-Identifier: MIT
/*
 * A touchscreen, which QEMU lacks, made with uinput.  Each line of the input is
 * "X Y X Y": a finger comes down at the first place, moves to the second and
 * lifts.  Places are pixels of the unturned panel.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/io.h"

#define WIDTH 416
#define HEIGHT 848
#define MOVES 8
#define PAUSE_US 20000

static int device;

static void emit(u16 type, u16 code, s32 value)
{
	const struct input_event event = { .type = type,
					   .code = code,
					   .value = value };

	if (write_all(device, &event, sizeof(event)))
		err(1, "cannot write an event");
	if (type == EV_SYN)
		usleep(PAUSE_US);
}

static void plug_in(void)
{
	static const struct uinput_abs_setup axes[] = {
		{ ABS_X, { .maximum = WIDTH - 1 } },
		{ ABS_Y, { .maximum = HEIGHT - 1 } },
	};
	static const struct uinput_setup setup = { { BUS_VIRTUAL }, "finger" };

	device = open("/dev/uinput", O_WRONLY);
	if (device < 0 || ioctl(device, UI_SET_PROPBIT, INPUT_PROP_DIRECT) ||
	    ioctl(device, UI_SET_EVBIT, EV_KEY) ||
	    ioctl(device, UI_SET_KEYBIT, BTN_TOUCH) ||
	    ioctl(device, UI_SET_EVBIT, EV_ABS) ||
	    ioctl(device, UI_ABS_SETUP, &axes[0]) ||
	    ioctl(device, UI_ABS_SETUP, &axes[1]) ||
	    ioctl(device, UI_DEV_SETUP, &setup) || ioctl(device, UI_DEV_CREATE))
		err(1, "cannot make a touchscreen");
}

static void stroke(const long places[4])
{
	emit(EV_KEY, BTN_TOUCH, 1);
	for (int i = 0; i <= MOVES; i++) {
		emit(EV_ABS, ABS_X,
		     (s32)(places[0] + (places[2] - places[0]) * i / MOVES));
		emit(EV_ABS, ABS_Y,
		     (s32)(places[1] + (places[3] - places[1]) * i / MOVES));
		emit(EV_SYN, SYN_REPORT, 0);
	}
	emit(EV_KEY, BTN_TOUCH, 0);
	emit(EV_SYN, SYN_REPORT, 0);
}

int main(void)
{
	char line[80];

	plug_in();
	while (fgets(line, sizeof(line), stdin)) {
		char *at = line;
		long places[4];

		for (size_t i = 0; i < ARRAY_SIZE(places); i++)
			places[i] = strtol(at, &at, 10);
		stroke(places);
		puts("done");
		fflush(stdout);
	}
	return 0;
}
