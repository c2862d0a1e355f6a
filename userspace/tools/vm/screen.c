// SPDX-License-Identifier: MIT
#include "vm/screen.h"

#include <unistd.h>

#include "base/io.h"
#include "scene/scene.h"

#define FONTS "/usr/share/fonts/truetype/dejavu/"

struct part {
	const char *path; /* the same in the guest */
	const char *package; /* Debian's; NULL if the guest can do without */
};

static const struct part screen_parts[] = {
	{ "/usr/bin/sway", "sway" },
	{ "/usr/share/X11/xkb", "xkb-data" },
	{ FONTS "DejaVuSans.ttf", "fonts-dejavu-core" },
	{ FONTS "DejaVuSans-Bold.ttf", "fonts-dejavu-core" },
	{ FONTS "DejaVuSansMono.ttf", "fonts-dejavu-core" },
	{ "/usr/lib/locale/C.utf8" },
	{ "/usr/bin/foot" },
	{ "/etc/xdg/foot/foot.ini" },
	{},
};

static const struct part display_parts[] = {
	{ "/usr/sbin/seatd", "seatd" },
	{ "/usr/bin/udevadm", "udev" },
	{ "/usr/lib/udev/rules.d/60-input-id.rules", "udev" },
	{ "/usr/share/libinput", "libinput-bin" },
	{},
};

#define FONTS_CONF                                                                                        \
	"<fontconfig>\n"                                                                                  \
	"<dir>/usr/share/fonts</dir>\n"                                                                   \
	"<cachedir>/var/cache/fontconfig</cachedir>\n"                                                    \
	"<cachedir prefix=\"xdg\">fontconfig</cachedir>\n"                                                \
	"<alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>\n"   \
	"<match><edit name=\"family\" mode=\"append_last\"><string>DejaVu Sans</string></edit></match>\n" \
	"</fontconfig>\n"

/* An empty table of dead keys spares each program the real one, and a complaint. */
static const char *const written[][2] = {
	{ "/etc/fonts/fonts.conf", FONTS_CONF },
	{ "/usr/share/X11/locale/compose.dir", "Compose: C.UTF-8\n" },
	{ "/usr/share/X11/locale/Compose", "# none\n" },
};

static int add_parts(struct vm *vm, const struct part *part, const char *target, struct error *err)
{
	int ret = 0;

	for (; !ret && part->path; part++) {
		if (!access(part->path, R_OK))
			ret = vm_add_path(vm, part->path, part->path, err);
		else if (part->package)
			ret = error_set(err, -ENOENT,
					"%s is missing: run \"make %s\", or install Debian's %s",
					part->path, target, part->package);
	}
	return ret;
}

static int add_display(struct vm *vm, struct error *err)
{
	static const char groups[] = "video:x:44:\n";

	vm_add_link(vm, "/usr/bin/systemd-udevd", "udevadm");
	vm_add_data(vm, "/etc/group", groups, strlen(groups));
	return add_parts(vm, display_parts, "demo", err);
}

int vm_add_screen(struct vm *vm, bool display, struct error *err)
{
	char *ours = installed_path(SCREEN_FOLDER);
	int ret;

	if (!ours)
		return error_set(
			err, -ENOENT,
			"the screen is not built: run \"make screen\", or install baton-screen");
	ret = vm_add_path(vm, "/usr/" SCREEN_FOLDER, ours, err);
	free(ours);
	for (size_t i = 0; i < ARRAY_SIZE(written); i++)
		vm_add_data(vm, written[i][0], written[i][1], strlen(written[i][1]));
	if (!ret && display)
		ret = add_display(vm, err);
	return ret ?: add_parts(vm, screen_parts, "screen", err);
}
