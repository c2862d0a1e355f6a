// SPDX-License-Identifier: MIT
/* The expectation about the screen. */
#include <ctype.h>

#include "args/cursor.h"
#include "scenario/expect.h"

#define COLOUR_DIGITS 6

static int parse_number(const char *what, const char *word, u32 *number, struct error *err)
{
	s64 value;

	if (!isdigit((u8)*word) || (*word == '0' && word[1]) ||
	    !parse_integer(word, 0, MAX_COORDINATE, &value))
		return error_set(err, -EINVAL, "%s must be a whole number from 0 to %d, not '%s'",
				 what, MAX_COORDINATE, word);
	*number = value;
	return 0;
}

static int parse_pixel(struct expectation *expectation, const struct expect_line *line,
		       struct error *err)
{
	struct step_pixel *pixel = &expectation->pixel;
	const char *colour = line->argv[2] + (line->argv[2][0] == '#');

	if (strlen(colour) != COLOUR_DIGITS || colour[strspn(colour, "0123456789abcdefABCDEF")])
		return error_set(err, -EINVAL,
				 "a colour is six hexadecimal digits, such as ff8000, not '%s'",
				 line->argv[2]);
	pixel->wanted = strtoul(colour, NULL, 16);
	if (line->argc > 3 && parse_number("DISPLAY", line->argv[3], &pixel->display, err))
		return -EINVAL;
	return parse_number("X", line->argv[0], &pixel->x, err) ?:
		       parse_number("Y", line->argv[1], &pixel->y, err);
}

static bool judge_pixel(const struct trial *trial)
{
	const struct step_pixel *asked = &trial->expectation->pixel, *pixel = trial->step->pixels;
	const struct step_pixel *end = pixel + trial->step->nr_pixels;
	struct strbuf *actual = &trial->mismatch->actual;

	while (pixel < end && memcmp(pixel, asked, offsetof(struct step_pixel, seen)) != 0)
		pixel++;
	strbuf_printf(&trial->mismatch->expected, "%06x", asked->wanted);
	if (pixel == end)
		strbuf_puts(actual, "no picture: this line needs \"baton run --screen\"");
	else if (pixel->seen == PIXEL_UNSEEN)
		strbuf_printf(actual, "no such place on display %u", asked->display);
	else
		strbuf_printf(actual, "%06x", pixel->seen);
	return pixel < end && pixel->seen == asked->wanted;
}

const struct expect_kind expect_pixel = {
	.name = "pixel",
	.usage = "X Y RRGGBB [DISPLAY]",
	.help = "The screen has this colour there, within 5 s.  It needs --screen.",
	.min_words = 3,
	.max_words = 4,
	.parse = parse_pixel,
	.judge = judge_pixel,
};
