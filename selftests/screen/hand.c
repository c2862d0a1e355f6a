// SPDX-License-Identifier: MIT
/*
 * A person in front of QEMU, by VNC (RFC 6143) on the loopback address.
 *
 * usage: hand DISPLAY click X Y
 *        hand DISPLAY press KEY...	XKB's names, held down together
 *        hand DISPLAY pixel X Y	prints RRGGBB
 *        hand DISPLAY picture FILE	writes a PNG file
 */
#include <arpa/inet.h>
#include <cairo.h>
#include <err.h>
#include <stdio.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon.h>

#include "base/io.h"

#define FIRST_PORT 5900
#define PAUSE_US 100000

static int server;
static u32 width, height;

static void receive(void *bytes, size_t size)
{
	if (size && recv(server, bytes, size, MSG_WAITALL) != (ssize_t)size)
		errx(1, "QEMU has hung up");
}

static u32 receive_number(size_t size)
{
	u32 number = 0;

	receive((char *)&number + sizeof(number) - size, size);
	return ntohl(number);
}

static void skip(size_t size)
{
	while (size--)
		receive_number(1);
}

#define SEND(...) \
	write_all(server, (u8[]){ __VA_ARGS__ }, sizeof((u8[]){ __VA_ARGS__ }))

static void greet(int display)
{
	static const char version[] = "RFB 003.003\n";
	struct sockaddr_in address = { AF_INET,
				       htons(FIRST_PORT + display),
				       { htonl(INADDR_LOOPBACK) } };

	server = socket(AF_INET, SOCK_STREAM, 0);
	if (connect(server, (struct sockaddr *)&address, sizeof(address)))
		err(1, "cannot reach display %d", display);
	skip(strlen(version));
	write_all(server, version, strlen(version));
	if (receive_number(4) != 1)
		errx(1, "QEMU wants a password");
	SEND(true);
	width = receive_number(2);
	height = receive_number(2);
	skip(16);
	skip(receive_number(4));
	/* Pixels as cairo has them, and no encoding but the raw one. */
	SEND(0, 0, 0, 0, 32, 24, false, true, 0, 255, 0, 255, 0, 255, 16, 8, 0,
	     0, 0, 0);
	SEND(2, 0, 0, 1, 0, 0, 0, 0);
}

static u32 *look(void)
{
	u32 *pixels = xzalloc(sizeof(*pixels) * width * height);

	SEND(3, false, 0, 0, 0, 0, width >> 8, width, height >> 8, height);
	if (receive_number(2) >> 8)
		errx(1, "QEMU sent something else than a picture");
	for (u32 left = receive_number(2); left; left--) {
		u32 x = receive_number(2), y = receive_number(2);
		u32 columns = receive_number(2), rows = receive_number(2);

		if (receive_number(4) || x + columns > width ||
		    y + rows > height)
			errx(1, "the display has changed");
		for (; rows; rows--, y++)
			receive(pixels + (size_t)y * width + x,
				sizeof(*pixels) * columns);
	}
	return pixels;
}

static void click(u32 x, u32 y)
{
	for (int step = 0; step < 3; step++) {
		SEND(5, step == 1, x >> 8, x, y >> 8, y);
		usleep(PAUSE_US);
	}
}

static void move_key(const char *name, bool down)
{
	u32 symbol = xkb_keysym_from_name(name, 0);

	if (!symbol)
		errx(1, "there is no key %s", name);
	SEND(4, down, 0, 0, symbol >> 24, symbol >> 16, symbol >> 8, symbol);
	usleep(PAUSE_US / 4);
}

int main(int argc, char **argv)
{
	u32 x = argc > 4 ? strtoul(argv[3], NULL, 10) : 0;
	u32 y = argc > 4 ? strtoul(argv[4], NULL, 10) : 0;
	u32 *pixels = NULL;

	if (argc < 4)
		errx(2,
		     "usage: hand DISPLAY click|press|pixel|picture ARGUMENT...");
	greet((int)strtol(argv[1], NULL, 10));
	if (str_eq(argv[2], "click")) {
		click(x, y);
	} else if (str_eq(argv[2], "press")) {
		for (int i = 3; i < argc; i++)
			move_key(argv[i], true);
		while (argc > 3)
			move_key(argv[--argc], false);
	} else if (str_eq(argv[2], "pixel") && x < width && y < height) {
		pixels = look();
		printf("%06x\n", pixels[y * width + x] & 0xffffff);
	} else if (str_eq(argv[2], "picture")) {
		pixels = look();
		if (cairo_surface_write_to_png(cairo_image_surface_create_for_data(
						       (u8 *)pixels,
						       CAIRO_FORMAT_RGB24,
						       (int)width, (int)height,
						       (int)(width *
							     sizeof(*pixels))),
					       argv[3]))
			errx(1, "cannot write %s", argv[3]);
	} else {
		errx(2, "cannot %s that", argv[2]);
	}
	free(pixels);
	return 0;
}
