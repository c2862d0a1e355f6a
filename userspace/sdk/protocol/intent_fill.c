// SPDX-License-Identifier: MIT
/* What is added to an intent on its way: by a pending intent's sender, and for a share. */
#include "protocol/intent.h"

#define EXTRA_TEXT "android.intent.extra.TEXT"
#define EXTRA_STREAM "android.intent.extra.STREAM"
#define EXTRA_OUTPUT "output"

static void fill(char **slot, const char *value)
{
	if (!*slot)
		*slot = xstrdup(value);
}

void intent_fill_in(struct baton_intent *intent, const struct baton_intent *from)
{
	bool has_categories = intent->nr_categories, has_clips = intent->nr_clips;
	struct baton_bundle *extras = baton_bundle_copy(from->extras);

	fill(&intent->action, from->action);
	fill(&intent->identifier, from->identifier);
	fill(&intent->package, from->package);
	if (!intent->data && !intent->type) {
		fill(&intent->data, from->data);
		fill(&intent->type, from->type);
	}
	for (u32 i = 0; !has_categories && i < from->nr_categories; i++)
		baton_intent_add_category(intent, from->categories[i]);
	for (u32 i = 0; !has_clips && i < from->nr_clips; i++)
		baton_intent_add_clip(intent, from->clips[i]);
	for (u32 i = 0; i < from->nr_pending; i++)
		intent_put_pending(intent, from->pending[i].key, from->pending[i].ref);
	intent->flags |= from->flags;
	if (!extras)
		return;
	baton_bundle_put_all(extras, intent->extras);
	baton_bundle_free(intent->extras);
	intent->extras = extras;
}

static bool is_capture(const char *action)
{
	return str_eq(action, "android.media.action.IMAGE_CAPTURE") ||
	       str_eq(action, "android.media.action.IMAGE_CAPTURE_SECURE") ||
	       str_eq(action, "android.media.action.VIDEO_CAPTURE");
}

/* No bundle has a list of URIs, so a list of strings stands for one. */
static const char *extra_uri(const struct baton_intent *intent, const char *key, size_t index)
{
	if (baton_bundle_type(intent->extras, key) != BATON_TYPE_URI)
		return baton_bundle_get_string_at(intent->extras, key, index);
	return index ? NULL : baton_bundle_get_string(intent->extras, key, NULL);
}

const char *intent_stream(const struct baton_intent *intent, size_t index)
{
	return extra_uri(intent, EXTRA_STREAM, index);
}

struct baton_intent *intent_with_streams_as_clips(const struct baton_intent *intent)
{
	const char *key = EXTRA_STREAM, *uri;
	u32 flags = BATON_FLAG_GRANT_READ;
	struct baton_intent *copy;

	if (!intent->extras || !intent->action || intent->nr_clips)
		return NULL;
	if (is_capture(intent->action)) {
		key = EXTRA_OUTPUT;
		flags |= BATON_FLAG_GRANT_WRITE;
	} else if (!str_eq(intent->action, BATON_ACTION_SEND) &&
		   !str_eq(intent->action, BATON_ACTION_SEND_MULTIPLE)) {
		return NULL;
	}
	copy = baton_intent_copy(intent);
	for (size_t i = 0; (uri = extra_uri(intent, key, i)); i++)
		baton_intent_add_clip(copy, uri);
	if (copy->nr_clips || (str_eq(intent->action, BATON_ACTION_SEND) &&
			       baton_bundle_type(intent->extras, EXTRA_TEXT) == BATON_TYPE_STRING))
		copy->flags |= flags;
	return copy;
}
