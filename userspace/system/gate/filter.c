// SPDX-License-Identifier: MIT
#include "gate/filter.h"

#define DISPLAY_ID 1
#define MAX_OBJECTS (1U << 20)

/* The opcodes that matter. */
#define DISPLAY_GET_REGISTRY 1
#define REGISTRY_GLOBAL 0
#define XDG_DESTROY 0
#define WM_BASE_GET_XDG_SURFACE 2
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

	if (!is_harmless(interface) || !was_offered(filter, words[2]))
		return error_set(err, -EPERM, "it asked for an interface that apps may not use");
	if (!str_eq(interface, "xdg_wm_base"))
		return 1;
	/* The padded name is followed by a version, and then the id. */
	return note_object(filter, words, 4 + (words[3] + 3) / 4 + 1, KIND_WM_BASE, err);
}

int filter_request(struct filter *filter, const u32 *words, struct error *err)
{
	enum kind kind = kind_of(filter, words[0]);
	u32 opcode = opcode_of(words);

	if (words[0] == DISPLAY_ID && opcode == DISPLAY_GET_REGISTRY)
		return note_object(filter, words, 2, KIND_REGISTRY, err);
	if (kind == KIND_REGISTRY)
		return filter_bind(filter, words, err);
	if (kind == KIND_WM_BASE && opcode == WM_BASE_GET_XDG_SURFACE)
		return note_object(filter, words, 2, KIND_XDG_SURFACE, err);
	if (kind == KIND_XDG_SURFACE && opcode == XDG_SURFACE_GET_TOPLEVEL)
		return note_object(filter, words, 2, KIND_TOPLEVEL, err);
	if (kind != KIND_OTHER && opcode == XDG_DESTROY)
		filter->kinds[words[0]] = KIND_OTHER;
	return kind != KIND_TOPLEVEL || (opcode != TOPLEVEL_MOVE && opcode != TOPLEVEL_RESIZE &&
					 opcode != TOPLEVEL_SET_FULLSCREEN);
}

int filter_event(struct filter *filter, const u32 *words, struct error *err)
{
	if (kind_of(filter, words[0]) != KIND_REGISTRY || opcode_of(words) != REGISTRY_GLOBAL)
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
