// SPDX-License-Identifier: MIT
#include <png.h>
#include <sys/mman.h>

#include <privileged.h>

#include "screen/screen.h"

#define FLAG_UPSIDE_DOWN BIT(0)
#define CAPTURE_PATIENCE (10 * NSEC_PER_SEC)

/* An output's frame, as the panel has it: neither turned nor scaled. */
struct frame {
	struct screen *screen;
	struct wl_buffer *buffer;
	void *pixels;
	u32 format;
	u32 width;
	u32 height;
	u32 stride;
	u32 flags;
	bool ready;
	bool failed;
};

static bool has_red_first(u32 format)
{
	return format == WL_SHM_FORMAT_XBGR8888 || format == WL_SHM_FORMAT_ABGR8888;
}

static void take_buffer(void *data, struct zwlr_screencopy_frame_v1 *proxy, u32 format, u32 width,
			u32 height, u32 stride)
{
	struct frame *frame = data;

	*frame = (struct frame){ frame->screen, NULL, NULL, format, width, height, stride };
	if (has_red_first(format) || format == WL_SHM_FORMAT_XRGB8888 ||
	    format == WL_SHM_FORMAT_ARGB8888)
		frame->buffer = studio_buffer(&frame->screen->studio, (int)width, (int)height,
					      (int)stride, format, &frame->pixels);
	frame->failed = !frame->buffer;
	if (frame->buffer)
		zwlr_screencopy_frame_v1_copy(proxy, frame->buffer);
}

static void take_flags(void *data, struct zwlr_screencopy_frame_v1 *proxy, u32 flags)
{
	((struct frame *)data)->flags = flags;
}

static void take_ready(void *data, struct zwlr_screencopy_frame_v1 *proxy, u32 seconds_high,
		       u32 seconds_low, u32 nanoseconds)
{
	((struct frame *)data)->ready = true;
}

static void take_failure(void *data, struct zwlr_screencopy_frame_v1 *proxy)
{
	((struct frame *)data)->failed = true;
}

/* The colour at @x and @y, which are pixels as a person in front of the display counts them. */
static u32 frame_colour(const struct frame *frame, u32 transform, u32 x, u32 y)
{
	u32 right = frame->width - 1, bottom = frame->height - 1, column, row, colour;

	if (transform >= WL_OUTPUT_TRANSFORM_FLIPPED)
		x = (transform % 2 ? bottom : right) - x;
	switch (transform % 4) {
	case WL_OUTPUT_TRANSFORM_90:
		column = y;
		row = bottom - x;
		break;
	case WL_OUTPUT_TRANSFORM_180:
		column = right - x;
		row = bottom - y;
		break;
	case WL_OUTPUT_TRANSFORM_270:
		column = right - y;
		row = x;
		break;
	default:
		column = x;
		row = y;
	}
	if (frame->flags & FLAG_UPSIDE_DOWN)
		row = bottom - row;
	colour = ((const u32 *)frame->pixels)[row * (frame->stride / 4) + column];
	return has_red_first(frame->format) ? __builtin_bswap32(colour) >> 8 : colour & 0xffffff;
}

static void straighten(const struct frame *frame, u32 transform, struct picture *picture)
{
	u32 across = transform % 2 ? frame->height : frame->width;
	u32 down = transform % 2 ? frame->width : frame->height;
	u32 *to = xreallocarray(NULL, (size_t)picture->width * picture->height, sizeof(*to));

	picture->pixels = to;
	for (u32 y = 0; y < picture->height; y++) {
		u32 from_y = y * down / picture->height;

		for (u32 x = 0; x < picture->width; x++)
			*to++ = frame_colour(frame, transform, x * across / picture->width, from_y);
	}
}

int capture_display(struct screen *screen, u32 index, struct picture *picture, struct error *err)
{
	static const struct zwlr_screencopy_frame_v1_listener listener = {
		take_buffer,
		take_flags,
		take_ready,
		take_failure,
	};
	u64 deadline = session_now() + CAPTURE_PATIENCE;
	struct rect bounds = output_bounds(screen, index);
	u32 transform = output_transform(screen, index);
	struct zwlr_screencopy_frame_v1 *proxy;
	struct frame frame = { screen };

	if (screen->scene.asleep && screen->outputs[index].real)
		return error_set(err, -ENODEV, "the display is switched off");
	proxy = zwlr_screencopy_manager_v1_capture_output(screen->copier, false,
							  screen->outputs[index].proxy);
	zwlr_screencopy_frame_v1_add_listener(proxy, &listener, &frame);
	while (!frame.ready && !frame.failed && session_now() < deadline)
		session_step(screen, deadline);
	zwlr_screencopy_frame_v1_destroy(proxy);
	if (frame.ready) {
		picture->width = bounds.width;
		picture->height = bounds.height;
		straighten(&frame, transform, picture);
	}
	if (frame.buffer) {
		wl_buffer_destroy(frame.buffer);
		munmap(frame.pixels, (size_t)frame.stride * frame.height);
	}
	return frame.ready ? 0 : error_set(err, -EIO, "the compositor gave no picture");
}

void picture_release(struct picture *picture)
{
	free(picture->pixels);
	*picture = (struct picture){};
}

int picture_encode(const struct picture *picture, struct strbuf *png, struct error *err)
{
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = picture->width,
			    .height = picture->height,
			    .format = PNG_FORMAT_RGB,
			    .flags = PNG_IMAGE_FLAG_FAST };
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
	size_t count = (size_t)picture->width * picture->height;
	u8 *bytes = xreallocarray(NULL, count, 3), *file = xmalloc(size);
	bool written;

	for (size_t i = 0; i < count; i++) {
		bytes[3 * i] = picture->pixels[i] >> 16;
		bytes[3 * i + 1] = picture->pixels[i] >> 8;
		bytes[3 * i + 2] = picture->pixels[i];
	}
	written = png_image_write_to_memory(&image, file, &size, false, bytes, 0, NULL);
	if (written)
		strbuf_add(png, file, size);
	free(file);
	free(bytes);
	return written ? 0 : error_set(err, -EIO, "cannot make a PNG file: %s", image.message);
}
