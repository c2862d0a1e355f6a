// SPDX-License-Identifier: MIT
#include "readers/theme.h"

#include <strings.h>

#define MAX_PARENTS 100

#define TRANSLUCENT BIT(WINDOW_TRANSLUCENT)
#define FLOATING BIT(WINDOW_FLOATING)
#define NO_DISPLAY BIT(WINDOW_NO_DISPLAY)
#define WALLPAPER BIT(WINDOW_WALLPAPER)
#define PANEL (TRANSLUCENT | FLOATING)

#define PLATFORM_STYLES 0x01030000

/* Words in the names of the platform's and AndroidX's themes; the last one decides. */
static const struct {
	const char *word;
	u32 window;
} words[] = {
	{ "Dialog", FLOATING },
	{ "BottomSheetDialog", FLOATING },
	{ "Voice", FLOATING },
	{ "Presentation", 0 },
	{ "Translucent", TRANSLUCENT },
	{ "WallpaperSettings", TRANSLUCENT },
	{ "NoDisplay", TRANSLUCENT | NO_DISPLAY },
	{ "Panel", PANEL },
	{ "InputMethod", PANEL },
	{ "Wallpaper", WALLPAPER },
};

/* The same themes as an APK names them: runs of public style ids. */
static const struct {
	u16 first, last;
	u32 window;
} runs[] = {
	{ 0x00b, 0x00b, FLOATING },
	{ 0x00f, 0x011, TRANSLUCENT },
	{ 0x054, 0x054, PANEL },
	{ 0x055, 0x055, TRANSLUCENT | NO_DISPLAY },
	{ 0x059, 0x05a, PANEL },
	{ 0x05e, 0x060, WALLPAPER },
	{ 0x061, 0x062, TRANSLUCENT },
	/* Holo */
	{ 0x06f, 0x076, FLOATING },
	{ 0x07b, 0x07c, PANEL },
	{ 0x07d, 0x07e, WALLPAPER },
	{ 0x07f, 0x07f, PANEL },
	/* DeviceDefault */
	{ 0x12e, 0x135, FLOATING },
	{ 0x13a, 0x13b, PANEL },
	{ 0x13c, 0x13d, WALLPAPER },
	{ 0x13e, 0x13e, PANEL },
	{ 0x2d1, 0x2d2, FLOATING },
	/* Material */
	{ 0x225, 0x229, FLOATING },
	{ 0x22d, 0x22d, PANEL },
	{ 0x232, 0x232, PANEL },
	{ 0x234, 0x234, FLOATING },
	{ 0x235, 0x236, WALLPAPER },
	{ 0x239, 0x23d, FLOATING },
	{ 0x245, 0x245, PANEL },
	{ 0x246, 0x246, FLOATING },
	{ 0x2d6, 0x2d7, FLOATING },
};

/* Families whose names follow the platform's rule. */
static const char *const known_families[] = {
	"@android:style/",
	"@*android:style/",
	"@style/Theme.AppCompat",
	"@style/Base.Theme.AppCompat",
	"@style/Theme.MaterialComponents",
	"@style/Theme.Material3",
	"@style/Theme.SplashScreen",
};

static u32 window_by_id(u32 id)
{
	for (u32 i = 0; i < ARRAY_SIZE(runs); i++)
		if (id >= PLATFORM_STYLES + (u32)runs[i].first &&
		    id <= PLATFORM_STYLES + (u32)runs[i].last)
			return runs[i].window;
	return 0;
}

static u32 window_by_words(const char *name)
{
	u32 window = 0;

	while (*name) {
		size_t len = strcspn(name, "./");

		for (u32 i = 0; i < ARRAY_SIZE(words); i++)
			if (strlen(words[i].word) == len && !strncmp(name, words[i].word, len))
				window = words[i].window;
		name += len + (name[len] != '\0');
	}
	return window;
}

/* "TransparentStatusBar" and "DialogWhenLarge" do not speak of this window. */
static bool hints_at(const char *name, const char *word)
{
	static const char *const unless[] = { "Status", "Nav",	"Decor", "System",
					      "Action", "Tool", "Bar",	 "When" };
	const char *rest = strstr(name, word);

	if (!rest)
		return false;
	rest += strlen(word);
	rest += strspn(rest, "._");
	for (u32 i = 0; i < ARRAY_SIZE(unless); i++)
		if (str_has_prefix(rest, unless[i]))
			return false;
	return true;
}

static u32 window_by_name(const char *name, bool *guess)
{
	u32 window = hints_at(name, "Dialog") ? FLOATING : 0;

	if (str_has_prefix(name, "@0x01"))
		return window_by_id(strtoul(name + 1, NULL, 16));
	if (hints_at(name, "Translucent") || hints_at(name, "Transparent"))
		window |= TRANSLUCENT;
	/* AndroidX has no translucent theme: one that says so is the app's own. */
	for (u32 i = 0; i < ARRAY_SIZE(known_families); i++)
		if (str_has_prefix(name, known_families[i]) &&
		    (strchr(name, ':') || !(window & TRANSLUCENT)))
			return window_by_words(name);
	*guess = true;
	return window;
}

/* What a style sets is settled: its parents cannot change it. */
static void apply_style(struct resources *resources, const struct resource *style, u32 *window,
			u32 *settled)
{
	for (u32 i = 0; i < NR_WINDOW_ATTRS; i++) {
		const char *value = style->window[i];
		const struct resource *resource;

		if (!value || *settled & BIT(i))
			continue;
		if (value[0] == '@') {
			resource = resources_find(resources, &value);
			value = resource && resource->text ? resource->text : "false";
		}
		*settled |= BIT(i);
		if (!strcasecmp(value, "true"))
			*window |= BIT(i);
	}
}

int theme_resolve(struct resources *resources, const char *reference, struct theme *theme)
{
	u32 window = 0, settled = 0, depth = 0;
	bool guess = false, implied = false;

	while (reference) {
		const struct resource *style = resources_find(resources, &reference);

		if (!style)
			break;
		if (++depth > MAX_PARENTS)
			return -ELOOP;
		apply_style(resources, style, &window, &settled);
		reference = style->parent;
		implied = style->parent_implied;
	}
	/* Once the app's own styles settle it, or if the parent may not exist, no note is due. */
	if (reference) {
		bool decided = window & PANEL || (settled & PANEL) == PANEL;

		window |= window_by_name(reference, &guess) & ~settled;
		guess &= !decided && !(implied && !strchr(reference, '.'));
	}
	theme->translucent = window & PANEL && !(window & WALLPAPER);
	theme->floating = theme->translucent && (window & FLOATING);
	theme->no_display = window & NO_DISPLAY;
	theme->guessed = guess ? reference : NULL;
	return 0;
}
