// SPDX-License-Identifier: MIT
#include "scenario/eventlog.h"

#include <ctype.h>

#include "base/text.h"
#include "scenario/logcat.h"

#define APP_TAG_PREFIX "wm_on_"

enum reason_place {
	REASON_NONE,
	REASON_NEXT, /* it follows the activity */
	REASON_AFTER_NEXT, /* "userLeaving=" comes between */
};

static const struct compared_tag {
	const char *name;
	enum reason_place reason;
} compared_tags[] = {
	{ "wm_create_activity", REASON_NONE },
	{ "wm_restart_activity", REASON_NONE },
	{ "wm_resume_activity", REASON_NONE },
	{ "wm_pause_activity", REASON_AFTER_NEXT },
	{ "wm_stop_activity", REASON_NONE },
	{ "wm_finish_activity", REASON_NEXT },
	{ "wm_destroy_activity", REASON_NEXT },
	{ "wm_new_intent", REASON_NONE },
	{ "wm_add_to_stopping", REASON_NEXT },
	{ "wm_on_create_called", REASON_NEXT },
	{ "wm_on_restart_called", REASON_NEXT },
	{ "wm_on_start_called", REASON_NEXT },
	{ "wm_on_resume_called", REASON_NEXT },
	{ "wm_on_paused_called", REASON_NEXT },
	{ "wm_on_stop_called", REASON_NEXT },
	{ "wm_on_destroy_called", REASON_NEXT },
	{ "wm_on_activity_result_called", REASON_NEXT },
	{ "wm_on_top_resumed_gained_called", REASON_NEXT },
	{ "wm_on_top_resumed_lost_called", REASON_NEXT },
};

/* Android Studio shortens a long tag to "wm_on_top_...ned_called". */
static bool tag_matches(const char *tag, const char *name)
{
	const char *dots = strstr(tag, "...");

	if (!dots)
		return str_eq(tag, name);
	return str_has_prefix(tag, "wm_") && !strncmp(tag, name, dots - tag) &&
	       str_has_suffix(name, dots + strlen("..."));
}

/* Gives 1 and @found if @tag is compared, 0 if it is not. */
static int find_tag(const char *tag, struct compared_tag *found, struct error *err)
{
	int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(compared_tags); i++) {
		if (tag_matches(tag, compared_tags[i].name)) {
			*found = compared_tags[i];
			count++;
		}
	}
	if (count > 1)
		return error_set(err, -EINVAL,
				 "the tag '%s' is cut too short; widen Android Studio's tag column",
				 tag);
	if (count)
		return 1;
	*found = (struct compared_tag){ tag, REASON_NEXT };
	return str_has_prefix(tag, APP_TAG_PREFIX) && str_has_suffix(tag, "_called") &&
	       !tag_matches(tag, "wm_on_idle_called");
}

/* "logcat -v descriptive" puts a name before each value: "Component Name=". */
static char *next_value(char **values)
{
	char *value = strsep(values, ","), *end = value;

	if (!value)
		return NULL;
	while (isalpha((u8)*end) || *end == ' ')
		end++;
	if (*end == '=')
		value = end + 1;
	return value + strspn(value, " ");
}

static bool is_damaged(const char *value)
{
	return value && strstr(value, TEXT_REPLACEMENT);
}

static bool is_number(const char *value)
{
	return !value[strspn(value, "-0123456789")];
}

static const char *compared_class(const char *activity)
{
	const char *name = activity + strlen(activity);

	while (name > activity && name[-1] != '.' && name[-1] != '/')
		name--;
	return str_has_suffix(name, "Launcher") ? "Launcher" : name;
}

/* How many numbers come before the activity depends on the tag, and on the vendor. */
static int add_entry(void *data, const char *name, char *message, struct error *err)
{
	char *end = strrchr(message, ']'), *values = message + 1;
	char *activity, *reason = NULL;
	struct eventlog *log = data;
	struct compared_tag tag = {};
	struct eventlog_line *line;
	int ret = find_tag(name, &tag, err);

	if (ret <= 0)
		return ret;
	if (log->count == EVENTLOG_MAX_EVENTS)
		return error_set(err, -E2BIG, "a log may have at most %d events to compare",
				 EVENTLOG_MAX_EVENTS);
	if (*message != '[' || !end)
		return error_set(err, -EINVAL,
				 "the values of %s are not in [brackets]: is the line cut?",
				 tag.name);
	*end = '\0';
	do
		activity = next_value(&values);
	while (activity && is_number(activity));
	for (u32 i = 0; i < tag.reason; i++)
		reason = next_value(&values);
	if (!activity)
		return error_set(err, -EINVAL, "%s names no activity", tag.name);
	if (tag.reason != REASON_NONE && !reason)
		return error_set(err, -EINVAL, "%s has no reason, as it does from Android 13 on",
				 tag.name);
	if (is_damaged(activity) || is_damaged(reason))
		return error_set(err, -EILSEQ,
				 "%s has bytes that are not UTF-8; save the log as UTF-8",
				 tag.name);
	line = array_push(log->lines, log->count);
	line->tag = xstrdup(tag.name);
	line->class_name = xstrdup(compared_class(activity));
	line->reason = xstrdup(reason);
	line->index = log->count;
	return 0;
}

/* The manager's lane is "", and so comes first. */
static const char *lane_of(const struct eventlog_line *line)
{
	return str_has_prefix(line->tag, APP_TAG_PREFIX) ? line->class_name : "";
}

static int compare_lines(const void *left, const void *right)
{
	const struct eventlog_line *a = left, *b = right;

	return strcmp(lane_of(a), lane_of(b)) ?: (int)(a->index - b->index);
}

static void sort_by_lane(struct eventlog *log)
{
	if (log->count)
		qsort(log->lines, log->count, sizeof(*log->lines), compare_lines);
}

int eventlog_parse(struct eventlog *log, char *text, const char *name, u32 line, struct error *err)
{
	int ret = logcat_read(text, name, line, add_entry, log, err);

	sort_by_lane(log);
	return ret;
}

/* Our events go the way of a device's, so both are cut down alike. */
void eventlog_from_step(struct eventlog *log, const struct step *step)
{
	struct strbuf message = {};
	struct error ignored;

	for (u32 i = 0; i < step->nr_events; i++) {
		const struct event *event = &step->events[i].event;

		strbuf_truncate(&message, 0);
		event_print(&message, event);
		add_entry(log, event_tag_name(event->tag) ?: "", message.data, &ignored);
	}
	strbuf_release(&message);
	sort_by_lane(log);
}

void eventlog_release(struct eventlog *log)
{
	for (u32 i = 0; i < log->count; i++) {
		free(log->lines[i].tag);
		free(log->lines[i].class_name);
		free(log->lines[i].reason);
	}
	free(log->lines);
	*log = (struct eventlog){};
}

/* Takes the lines of @lane off the head of @rest. */
static struct eventlog take_lane(struct eventlog *rest, const char *lane)
{
	struct eventlog taken = { .lines = rest->lines };

	while (rest->count && str_eq(lane_of(rest->lines), lane)) {
		rest->lines++;
		rest->count--;
		taken.count++;
	}
	return taken;
}

static const char *first_lane(const struct eventlog *a, const struct eventlog *b)
{
	if (!b->count || (a->count && strcmp(lane_of(a->lines), lane_of(b->lines)) < 0))
		return lane_of(a->lines);
	return lane_of(b->lines);
}

static bool same_event(const struct eventlog_line *a, const struct eventlog_line *b)
{
	return str_eq(a->tag, b->tag) && str_eq(a->class_name, b->class_name) &&
	       str_eq(a->reason, b->reason);
}

/*
 * Gives whether the lanes agree.  If not, the marks are at the first event of
 * @want that is missed, and at the place in @got from which it was looked for.
 */
static bool lanes_agree(const struct eventlog *want, const struct eventlog *got, bool excerpt,
			u32 *want_mark, u32 *got_mark)
{
	*want_mark = 0;
	*got_mark = 0;
	for (u32 i = 0; i < got->count && *want_mark < want->count; i++) {
		if (same_event(&want->lines[*want_mark], &got->lines[i])) {
			++*want_mark;
			*got_mark = i + 1;
		} else if (!excerpt) {
			break;
		}
	}
	return *want_mark == want->count && (excerpt || want->count == got->count);
}

static void print_lane(struct strbuf *out, const char *name, const struct eventlog *lane, u32 mark)
{
	const u32 context = 10;
	u32 first = mark - min(mark, context), end = min(lane->count, mark + context);

	strbuf_printf(out, "from %s:\n%s", *name ? name : "the manager", first ? "  ...\n" : "");
	for (u32 i = first; i < end; i++) {
		const struct eventlog_line *line = &lane->lines[i];

		strbuf_printf(out, "%c %s %s%s%s\n", i == mark ? '>' : ' ', line->tag,
			      line->class_name, line->reason ? " " : "", line->reason ?: "");
	}
	if (mark == lane->count)
		strbuf_puts(out, mark ? "> (no more)\n" : "> (none)\n");
	if (end < lane->count)
		strbuf_puts(out, "  ...\n");
}

bool eventlog_agrees(const struct eventlog *expected, const struct eventlog *actual, bool excerpt,
		     struct strbuf *expected_text, struct strbuf *actual_text)
{
	struct eventlog expected_rest = *expected, actual_rest = *actual;
	bool agrees = true;

	while (expected_rest.count || actual_rest.count) {
		const char *lane = first_lane(&expected_rest, &actual_rest);
		struct eventlog want = take_lane(&expected_rest, lane);
		struct eventlog got = take_lane(&actual_rest, lane);
		u32 want_mark, got_mark;

		if (lanes_agree(&want, &got, excerpt, &want_mark, &got_mark))
			continue;
		if (!expected_text)
			return false;
		agrees = false;
		print_lane(expected_text, lane, &want, want_mark);
		print_lane(actual_text, lane, &got, got_mark);
	}
	return agrees;
}
