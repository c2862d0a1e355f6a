// SPDX-License-Identifier: MIT
#include "report/phrase.h"

#include "scenario/escape.h"

void phrase_place(struct strbuf *out, const struct step_task *task)
{
	if (task->home)
		strbuf_puts(out, " home");
	if (str_eq(task->mode, "pinned"))
		strbuf_puts(out, " pinned");
	else if (!str_eq(task->mode, "fullscreen"))
		strbuf_printf(out, " %s half", task->mode);
	if (task->display)
		strbuf_printf(out, " on display %u", task->display);
}

/* Takes @line, in which an app may have put anything. */
static void add_line(struct strbuf *out, char *line)
{
	escape_line(out, line);
	strbuf_putc(out, '\n');
	free(line);
}

void phrase_rights(struct strbuf *out, const struct step *step)
{
	for (u32 i = 0; i < step->nr_pending; i++) {
		const struct step_pending *pending = &step->pending[i];

		if (pending->creator)
			add_line(out, xasprintf("pending intent %s of %s: %s", pending->name,
						pending->creator, pending->intent));
		else
			add_line(out, xasprintf("pending intent %s: %s", pending->name,
						pending->id ? "cancelled" : "null"));
	}
	for (u32 i = 0; i < step->nr_notifications; i++) {
		const struct step_notification *posted = &step->notifications[i];

		add_line(out, xasprintf("notification %s of %s: %s", posted->name, posted->package,
					posted->title));
	}
	for (u32 i = 0; i < step->nr_grants; i++) {
		const struct step_access *grant = &step->grants[i];

		add_line(out,
			 xasprintf("grant to %s: %s %s", grant->package, grant->modes, grant->uri));
	}
}
