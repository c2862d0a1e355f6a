// SPDX-License-Identifier: MIT
#include "scene/key.h"

#include <linux/input-event-codes.h>
#include <stdio.h>

#define ANDROID_0 7
#define ANDROID_A 29
#define NR_DIGITS 10
#define NR_LETTERS 26

static const struct key named_keys[] = {
	{ "BACK", "XF86Back", 4, KEY_BACK, SYSTEM_KEY_BACK },
	{ "HOME", "XF86HomePage", 3, KEY_HOMEPAGE, SYSTEM_KEY_HOME },
	{ "APP_SWITCH", "XF86LaunchA", 187, KEY_SCALE, SYSTEM_KEY_RECENTS },
	{ "SLEEP", "XF86Sleep", 223, KEY_SLEEP, SYSTEM_KEY_SLEEP },
	{ "WAKEUP", "XF86WakeUp", 224, KEY_WAKEUP, SYSTEM_KEY_WAKEUP },
	{ "POWER", "XF86PowerOff", 26, KEY_POWER, SYSTEM_KEY_POWER },
	{ "DPAD_UP", "Up", 19, KEY_UP },
	{ "DPAD_DOWN", "Down", 20, KEY_DOWN },
	{ "DPAD_LEFT", "Left", 21, KEY_LEFT },
	{ "DPAD_RIGHT", "Right", 22, KEY_RIGHT },
	{ "DPAD_CENTER", "KP_Enter", 23, KEY_KPENTER },
	{ "TAB", "Tab", 61, KEY_TAB },
	{ "SPACE", "space", 62, KEY_SPACE },
	{ "ENTER", "Return", 66, KEY_ENTER },
	{ "DEL", "BackSpace", 67, KEY_BACKSPACE },
	{ "MENU", "Menu", 82, KEY_COMPOSE },
	{ "PAGE_UP", "Prior", 92, KEY_PAGEUP },
	{ "PAGE_DOWN", "Next", 93, KEY_PAGEDOWN },
	{ "ESCAPE", "Escape", 111, KEY_ESC },
	{ "FORWARD_DEL", "Delete", 112, KEY_DELETE },
	{ "MOVE_HOME", "Home", 122, KEY_HOME },
	{ "MOVE_END", "End", 123, KEY_END },
};

static const u8 character_codes[NR_DIGITS + NR_LETTERS] = {
	KEY_0, KEY_1, KEY_2, KEY_3, KEY_4, KEY_5, KEY_6, KEY_7, KEY_8, KEY_9, KEY_A, KEY_B,
	KEY_C, KEY_D, KEY_E, KEY_F, KEY_G, KEY_H, KEY_I, KEY_J, KEY_K, KEY_L, KEY_M, KEY_N,
	KEY_O, KEY_P, KEY_Q, KEY_R, KEY_S, KEY_T, KEY_U, KEY_V, KEY_W, KEY_X, KEY_Y, KEY_Z,
};

bool key_at(u32 index, struct key *key)
{
	u32 character = index - ARRAY_SIZE(named_keys), letter = character - NR_DIGITS;

	if (index < ARRAY_SIZE(named_keys))
		*key = named_keys[index];
	else if (character < NR_DIGITS)
		*key = (struct key){ { (char)('0' + character) },
				     { (char)('0' + character) },
				     ANDROID_0 + character,
				     character_codes[character] };
	else if (letter < NR_LETTERS)
		*key = (struct key){ { (char)('A' + letter) },
				     { (char)('a' + letter) },
				     ANDROID_A + letter,
				     character_codes[character] };
	else
		return false;
	return true;
}

/* As on Android, "4" is Back, and the digit is "KEYCODE_4". */
bool key_find(const char *word, struct key *key)
{
	const char *name = str_has_prefix(word, "KEYCODE_") ? word + strlen("KEYCODE_") : word;
	bool by_number = *word >= '0' && *word <= '9';
	char number[4];

	for (u32 i = 0; key_at(i, key); i++) {
		if (by_number)
			snprintf(number, sizeof(number), "%u", key->number);
		if (str_eq(name, by_number ? number : key->name))
			return true;
	}
	return false;
}
