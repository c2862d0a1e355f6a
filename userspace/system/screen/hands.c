// SPDX-License-Identifier: MIT
/*
 * To the compositor these are input devices like any other.  The keyboard has
 * the keys of scene/key.h, and spare ones that are given whatever is to be typed.
 */
#include <inttypes.h>
#include <linux/input-event-codes.h>
#include <sys/mman.h>
#include <unistd.h>

#include <privileged.h>

#include "base/io.h"
#include "base/text.h"
#include "scene/key.h"
#include "screen/screen.h"

#define CURSOR_HIDES_MS 110
#define MOVE_MS 30
#define KEYS_AT_ONCE 32

/* Ordinary keys, as some programs go by a key's place as well as by its meaning. */
static const u8 spare_codes[] = { KEY_MINUS, KEY_EQUAL,	     KEY_LEFTBRACE, KEY_RIGHTBRACE,
				  KEY_GRAVE, KEY_BACKSLASH,  KEY_COMMA,	    KEY_DOT,
				  KEY_SLASH, KEY_APOSTROPHE, KEY_SEMICOLON };

struct spares {
	xkb_keysym_t symbols[ARRAY_SIZE(spare_codes)];
	u32 count;
};

static u32 now_ms(void)
{
	return session_now() / NSEC_PER_MSEC;
}

static void print_key(struct strbuf *codes, struct strbuf *symbols, u32 code, const char *symbol)
{
	strbuf_printf(codes, "<K%u> = %u;\n", code, code + XKB_CODE_OFFSET);
	strbuf_printf(symbols, "key <K%u> { [ %s ] };\n", code, symbol);
}

static char *make_keymap(const struct spares *spares)
{
	struct strbuf codes = {}, symbols = {};
	char name[64], *keymap;
	struct key key;

	for (u32 i = 0; key_at(i, &key); i++)
		print_key(&codes, &symbols, key.code, key.symbol);
	for (u32 i = 0; i < spares->count; i++) {
		xkb_keysym_get_name(spares->symbols[i], name, sizeof(name));
		print_key(&codes, &symbols, spare_codes[i], name);
	}
	keymap = xasprintf("xkb_keymap {\nxkb_keycodes { %s };\n"
			   "xkb_types { type \"ONE_LEVEL\" { modifiers = none; }; };\n"
			   "xkb_compatibility { interpret Any { repeat = false; }; };\n"
			   "xkb_symbols { %s };\n};\n",
			   codes.data, symbols.data);
	strbuf_release(&codes);
	strbuf_release(&symbols);
	return keymap;
}

static void set_keymap(struct screen *screen, const struct spares *spares)
{
	char *keymap = make_keymap(spares);
	size_t size = strlen(keymap) + 1;
	int fd;

	if (!str_eq(keymap, screen->keymap)) {
		fd = memfd_create("keymap", MFD_CLOEXEC);
		if (fd < 0 || write_all(fd, keymap, size))
			session_fail(screen, "cannot make a keymap: %m");
		zwp_virtual_keyboard_v1_keymap(screen->keyboard, WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1,
					       fd, size);
		close(fd);
	}
	free(screen->keymap);
	screen->keymap = keymap;
}

void hands_open(struct screen *screen)
{
	struct wl_seat *seat = screen->studio.seat;

	if (screen->keyboard)
		return;
	screen->pointer = zwlr_virtual_pointer_manager_v1_create_virtual_pointer(screen->pointers,
										 seat);
	screen->keyboard =
		zwp_virtual_keyboard_manager_v1_create_virtual_keyboard(screen->keyboards, seat);
	set_keymap(screen, &(struct spares){});
	wl_display_roundtrip(screen->studio.display);
	/* Real pointers are kept to the main display.  This one is to reach them all. */
	ipc_command(screen, "input 0:0:virtual_pointer map_to_output *");
}

static void push_button(struct screen *screen, u32 state)
{
	zwlr_virtual_pointer_v1_button(screen->pointer, now_ms(), BTN_LEFT, state);
	zwlr_virtual_pointer_v1_frame(screen->pointer);
}

/* A position is a fraction of the box around all the outputs. */
static void move_pointer(struct screen *screen, int x, int y)
{
	int width = 0, height = 0;

	for (u32 i = 0; i < screen->nr_outputs; i++) {
		struct rect bounds = output_bounds(screen, i);

		width = bounds.x + bounds.width;
		height = max(height, bounds.height);
	}
	zwlr_virtual_pointer_v1_motion_absolute(screen->pointer, now_ms(), 2 * x + 1, 2 * y + 1,
						2 * width, 2 * height);
	zwlr_virtual_pointer_v1_frame(screen->pointer);
}

void hands_stroke(struct screen *screen, struct rect way, u32 ms)
{
	int moves = ms || way.width || way.height ? (int)ms / MOVE_MS + 1 : 0;

	move_pointer(screen, way.x, way.y);
	push_button(screen, WL_POINTER_BUTTON_STATE_PRESSED);
	for (int i = 1; i <= moves; i++) {
		session_sleep(screen, ms / moves);
		move_pointer(screen, way.x + way.width * i / moves, way.y + way.height * i / moves);
	}
	push_button(screen, WL_POINTER_BUTTON_STATE_RELEASED);
	screen_await_calm(screen);
	session_sleep(screen, CURSOR_HIDES_MS);
}

static void strike(struct screen *screen, u32 code)
{
	zwp_virtual_keyboard_v1_key(screen->keyboard, now_ms(), code,
				    WL_KEYBOARD_KEY_STATE_PRESSED);
	zwp_virtual_keyboard_v1_key(screen->keyboard, now_ms(), code,
				    WL_KEYBOARD_KEY_STATE_RELEASED);
}

int hands_press(struct screen *screen, const char *name, struct error *err)
{
	struct key key;

	if (!key_find(name, &key))
		return error_set(err, -EINVAL, "the keyboard has no key %s", name);
	strike(screen, key.code);
	return 0;
}

/* Gives the key for @symbol, which may be a spare one from now on; 0 if none is left. */
static u32 code_for(struct spares *spares, xkb_keysym_t symbol)
{
	struct key key;
	u32 i;

	for (i = 0; key_at(i, &key); i++) {
		if (xkb_keysym_from_name(key.symbol, 0) == symbol)
			return key.code;
	}
	for (i = 0; i < spares->count && spares->symbols[i] != symbol; i++)
		;
	if (i == ARRAY_SIZE(spare_codes))
		return 0;
	spares->symbols[i] = symbol;
	spares->count = max(spares->count, i + 1);
	return spare_codes[i];
}

static xkb_keysym_t symbol_for(u32 character)
{
	return character == '\n' ? XKB_KEY_Return : xkb_utf32_to_keysym(character);
}

int hands_type(struct screen *screen, const char *text, struct error *err)
{
	const char *end = text + strlen(text);

	while (text < end) {
		struct spares spares = {};
		u32 codes[KEYS_AT_ONCE], count = 0;

		while (text < end && count < KEYS_AT_ONCE) {
			size_t len = utf8_char_length(text, end - text);

			if (!len)
				return error_set(err, -EILSEQ, "the text is not UTF-8");
			codes[count] = code_for(&spares, symbol_for(utf8_get(text, len)));
			if (!codes[count])
				break;
			count++;
			text += len;
		}
		set_keymap(screen, &spares);
		for (u32 i = 0; i < count; i++)
			strike(screen, codes[i]);
		screen_await_calm(screen);
	}
	return 0;
}
