// SPDX-License-Identifier: MIT
/* GLib has its own uses for words that base/util.h defines, so it comes first. */
#include <math.h>
#include <pango/pangocairo.h>

#include "canvas/paint.h"

#define MAX_TEXT 400

const struct palette *palette_for(bool night)
{
	static const struct palette palettes[] = {
		{ 0xf1f3f6, WHITE, 0xd6e4fb, 0x1c1f24, 0x646b76 },
		{ 0x14171c, 0x232830, 0x2f4363, 0xe8eaee, 0x9aa2ae },
	};

	return &palettes[night];
}

u32 colour_of(const char *component)
{
	static const u32 colours[] = { 0xc62828, 0xad1457, 0x6a1b9a, 0x4527a0, 0x283593,
				       0x1565c0, 0x00838f, 0x00695c, 0x2e7d32, 0x827717,
				       0xe65100, 0x4e342e, 0x37474f };
	u32 sum = 0;

	/* Not base/hash.h, which is free to change: scenarios name these colours. */
	for (; *component; component++)
		sum = sum * 31 + (u8)*component;
	return colours[sum % ARRAY_SIZE(colours)];
}

static void set_colour(cairo_t *cr, u32 colour)
{
	cairo_set_source_rgba(cr, (colour >> 16 & 0xff) / 255.0, (colour >> 8 & 0xff) / 255.0,
			      (colour & 0xff) / 255.0, 1 - (colour >> 24) / 255.0);
}

void paint_all(cairo_t *cr, u32 colour)
{
	set_colour(cr, colour);
	cairo_paint(cr);
}

void paint_box(cairo_t *cr, struct rect box, int radius, u32 colour)
{
	int left = box.x + radius, right = box.x + box.width - radius;
	int top = box.y + radius, bottom = box.y + box.height - radius;

	cairo_new_path(cr);
	cairo_arc(cr, right, top, radius, -M_PI_2, 0);
	cairo_arc(cr, right, bottom, radius, 0, M_PI_2);
	cairo_arc(cr, left, bottom, radius, M_PI_2, M_PI);
	cairo_arc(cr, left, top, radius, M_PI, -M_PI_2);
	set_colour(cr, colour);
	cairo_fill(cr);
}

void paint_text(cairo_t *cr, struct rect box, int size, u32 style, u32 colour, const char *text)
{
	PangoFontDescription *font = pango_font_description_new();
	PangoLayout *layout = pango_cairo_create_layout(cr);
	char *valid = g_utf8_make_valid(text, (gssize)strnlen(text, MAX_TEXT));
	int height;

	pango_font_description_set_family_static(font, "sans-serif");
	pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
	if (style & TEXT_BOLD)
		pango_font_description_set_weight(font, PANGO_WEIGHT_BOLD);
	pango_layout_set_font_description(layout, font);
	pango_layout_set_single_paragraph_mode(layout, true);
	pango_layout_set_width(layout, max(box.width, 1) * PANGO_SCALE);
	pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
	if (style & TEXT_CENTRED)
		pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
	pango_layout_set_text(layout, valid, -1);
	pango_layout_get_pixel_size(layout, NULL, &height);

	set_colour(cr, colour);
	cairo_move_to(cr, box.x, box.y + round((box.height - height) / 2.0));
	pango_cairo_show_layout(cr, layout);
	g_free(valid);
	g_object_unref(layout);
	pango_font_description_free(font);
}

void paint_icon(cairo_t *cr, struct rect box, const char *component, const char *label)
{
	gunichar first = g_utf8_get_char_validated(label, -1);
	char initial[8] = "";

	if (g_unichar_validate(first))
		g_unichar_to_utf8(g_unichar_toupper(first), initial);
	paint_box(cr, box, box.width / 2, colour_of(component));
	paint_text(cr, box, box.height / 2, TEXT_BOLD | TEXT_CENTRED, WHITE, initial);
}
