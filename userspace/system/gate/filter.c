// SPDX-License-Identifier: MIT
#include "gate/filter.h"

#define DISPLAY_ID 1
#define MAX_OBJECTS (1U << 20)

/* The opcodes that matter. */
#define DISPLAY_GET_REGISTRY 1
#define REGISTRY_GLOBAL 0
#define SEAT_GET_POINTER 0
#define SEAT_GET_TOUCH 2
#define POINTER_BUTTON 3
#define TOUCH_DOWN 0
#define WM_BASE_PING 0
#define WM_BASE_GET_XDG_SURFACE 2
#define WM_BASE_PONG 3
#define XDG_SURFACE_GET_TOPLEVEL 1
#define TOPLEVEL_MOVE 5
#define TOPLEVEL_RESIZE 6
#define TOPLEVEL_SET_FULLSCREEN 11

enum kind {
	KIND_OTHER,
	KIND_REGISTRY, /* which cannot be destroyed, so its id is never used again */
	KIND_WM_BASE,
	KIND_XDG_SURFACE,
	KIND_TOPLEVEL,
	KIND_SEAT,
	KIND_POINTER,
	KIND_TOUCH,
	NR_KINDS
};

/* The request that destroys each. */
static const u8 destructors[NR_KINDS] = { [KIND_SEAT] = 3, [KIND_POINTER] = 1 };

static const struct {
	enum kind maker;
	u32 opcode;
	enum kind made;
} constructors[] = {
	{ KIND_WM_BASE, WM_BASE_GET_XDG_SURFACE, KIND_XDG_SURFACE },
	{ KIND_XDG_SURFACE, XDG_SURFACE_GET_TOPLEVEL, KIND_TOPLEVEL },
	{ KIND_SEAT, SEAT_GET_POINTER, KIND_POINTER },
	{ KIND_SEAT, SEAT_GET_TOUCH, KIND_TOUCH },
};

static const char *const harmless_interfaces[] = {
	"org_kde_kwin_server_decoration_manager",
	"wl_compositor",
	"wl_data_device_manager",
	"wl_drm",
	"wl_output",
	"wl_seat",
	"wl_shm",
	"wl_subcompositor",
	"wp_cursor_shape_manager_v1",
	"wp_fractional_scale_manager_v1",
	"wp_presentation",
	"wp_single_pixel_buffer_manager_v1",
	"wp_viewporter",
	"xdg_wm_base",
	"zwp_linux_dmabuf_v1",
	"zwp_pointer_gestures_v1",
	"zwp_primary_selection_device_manager_v1",
	"zwp_relative_pointer_manager_v1",
	"zwp_tablet_manager_v2",
	"zwp_text_input_manager_v3",
	"zxdg_decoration_manager_v1",
	"zxdg_output_manager_v1",
};

static u32 opcode_of(const u32 *words)
{
	return words[1] & 0xffff;
}

static enum kind kind_of(const struct filter *filter, u32 id)
{
	return id < filter->nr_kinds ? filter->kinds[id] : KIND_OTHER;
}

/* The new object's id is word @index of the message. */
static int note_object(struct filter *filter, const u32 *words, u32 index, enum kind kind,
		       struct error *err)
{
	if (index >= message_size(words) / sizeof(*words) || words[index] >= MAX_OBJECTS ||
	    kind_of(filter, words[index]) == KIND_REGISTRY)
		return error_set(err, -EPROTO, "it made an object with an impossible id");
	while (filter->nr_kinds <= words[index])
		*array_push(filter->kinds, filter->nr_kinds) = KIND_OTHER;
	filter->kinds[words[index]] = kind;
	return 1;
}

/* Both messages of a registry begin with a global's number and its interface.  Gives NULL if not. */
static const char *interface_of(const u32 *words)
{
	const char *name = (const char *)&words[4];
	u32 size = message_size(words), before = 4 * sizeof(*words);

	if (size <= before || !words[3] || words[3] > size - before)
		return NULL;
	return strnlen(name, words[3]) == words[3] - 1 ? name : NULL;
}

static bool is_harmless(const char *interface)
{
	for (size_t i = 0; i < ARRAY_SIZE(harmless_interfaces); i++) {
		if (str_eq(interface, harmless_interfaces[i]))
			return true;
	}
	return false;
}

static bool was_offered(const struct filter *filter, u32 global)
{
	for (u32 i = 0; i < filter->nr_offered; i++) {
		if (filter->offered[i] == global)
			return true;
	}
	return false;
}

static int filter_bind(struct filter *filter, const u32 *words, struct error *err)
{
	const char *interface = interface_of(words);
	enum kind kind = str_eq(interface, "xdg_wm_base") ? KIND_WM_BASE :
			 str_eq(interface, "wl_seat")	  ? KIND_SEAT :
							    KIND_OTHER;

	if (!is_harmless(interface) || !was_offered(filter, words[2]))
		return error_set(err, -EPERM, "it asked for an interface that apps may not use");
	if (kind == KIND_OTHER)
		return 1;
	/* The padded name is followed by a version, and then the id. */
	return note_object(filter, words, 4 + (words[3] + 3) / 4 + 1, kind, err);
}

/* A pong may go on to the compositor, which ignores one that it did not ask for. */
static void feel_pulse(struct filter *filter, u32 wm_base, u32 opcode)
{
	struct pulse *pulse = &filter->pulse;

	if (wm_base != pulse->wm_base) {
		if (opcode == WM_BASE_GET_XDG_SURFACE)
			*pulse = (struct pulse){ wm_base, .due = true };
	} else if (opcode == destructors[KIND_WM_BASE]) {
		*pulse = (struct pulse){};
	} else if (opcode == WM_BASE_PONG && pulse->owed) {
		filter->news |= pulse->answers ? NEWS_ALIVE : 0;
		*pulse = (struct pulse){ wm_base, .answers = true };
	}
}

void filter_want_ping(struct filter *filter)
{
	if (filter->pulse.answers)
		filter->pulse.due = !filter->pulse.owed;
	else
		filter->news |= NEWS_ALIVE;
}

bool filter_take_ping(struct filter *filter, u32 words[PING_WORDS])
{
	if (!filter->pulse.due)
		return false;
	filter->pulse.due = false;
	filter->pulse.owed = true;
	words[0] = filter->pulse.wm_base;
	words[1] = PING_WORDS * sizeof(*words) << 16 | WM_BASE_PING;
	words[2] = 0;
	return true;
}

int filter_request(struct filter *filter, const u32 *words, struct error *err)
{
	enum kind kind = kind_of(filter, words[0]);
	u32 opcode = opcode_of(words);

	if (words[0] == DISPLAY_ID && opcode == DISPLAY_GET_REGISTRY)
		return note_object(filter, words, 2, KIND_REGISTRY, err);
	if (kind == KIND_REGISTRY)
		return filter_bind(filter, words, err);
	if (kind == KIND_OTHER)
		return 1;
	if (kind == KIND_WM_BASE)
		feel_pulse(filter, words[0], opcode);
	for (size_t i = 0; i < ARRAY_SIZE(constructors); i++) {
		if (kind == constructors[i].maker && opcode == constructors[i].opcode)
			return note_object(filter, words, 2, constructors[i].made, err);
	}
	if (opcode == destructors[kind])
		filter->kinds[words[0]] = KIND_OTHER;
	return kind != KIND_TOPLEVEL || (opcode != TOPLEVEL_MOVE && opcode != TOPLEVEL_RESIZE &&
					 opcode != TOPLEVEL_SET_FULLSCREEN);
}

int filter_event(struct filter *filter, const u32 *words, struct error *err)
{
	enum kind kind = kind_of(filter, words[0]);
	u32 opcode = opcode_of(words);

	if ((kind == KIND_POINTER && opcode == POINTER_BUTTON) ||
	    (kind == KIND_TOUCH && opcode == TOUCH_DOWN))
		filter->news |= NEWS_TOUCH;
	if (kind != KIND_REGISTRY || opcode != REGISTRY_GLOBAL)
		return 1;
	if (!is_harmless(interface_of(words)))
		return 0;
	if (!was_offered(filter, words[2]))
		*array_push(filter->offered, filter->nr_offered) = words[2];
	return 1;
}

void filter_release(struct filter *filter)
{
	free(filter->kinds);
	free(filter->offered);
}
