/* SPDX-License-Identifier: MIT */
/*
 * An intent describes what to start: an activity by name, or an action on some
 * data, for the manager to match against the manifests' filters.
 *
 * A setter copies its string, and NULL unsets it.  A getter's string is NULL if
 * unset, and is borrowed until that part next changes.  For all that only read,
 * a NULL intent is an empty one.  Any number of threads may read an intent that
 * none changes.  Like the rest of the app library, these abort without memory.
 */
#ifndef BATON_INTENT_H
#define BATON_INTENT_H

#include <baton/bundle.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BATON_ACTION_MAIN "android.intent.action.MAIN"
#define BATON_ACTION_SEND "android.intent.action.SEND"
#define BATON_ACTION_SEND_MULTIPLE "android.intent.action.SEND_MULTIPLE"
#define BATON_ACTION_VIEW "android.intent.action.VIEW"
#define BATON_CATEGORY_BROWSABLE "android.intent.category.BROWSABLE"
#define BATON_CATEGORY_DEFAULT "android.intent.category.DEFAULT"
#define BATON_CATEGORY_HOME "android.intent.category.HOME"
#define BATON_CATEGORY_LAUNCHER "android.intent.category.LAUNCHER"

/* Android's FLAG_GRANT_*_URI_PERMISSION values. */
#define BATON_FLAG_GRANT_READ 0x00000001U
#define BATON_FLAG_GRANT_WRITE 0x00000002U
#define BATON_FLAG_GRANT_PERSISTABLE 0x00000040U
#define BATON_FLAG_GRANT_PREFIX 0x00000080U

/* Android's FLAG_ACTIVITY_* values. */
#define BATON_FLAG_REQUIRE_DEFAULT 0x00000200U
#define BATON_FLAG_REQUIRE_NON_BROWSER 0x00000400U
#define BATON_FLAG_LAUNCH_ADJACENT 0x00001000U
#define BATON_FLAG_RETAIN_IN_RECENTS 0x00002000U
#define BATON_FLAG_TASK_ON_HOME 0x00004000U
#define BATON_FLAG_CLEAR_TASK 0x00008000U
#define BATON_FLAG_NO_ANIMATION 0x00010000U
#define BATON_FLAG_REORDER_TO_FRONT 0x00020000U
#define BATON_FLAG_NO_USER_ACTION 0x00040000U
#define BATON_FLAG_NEW_DOCUMENT 0x00080000U
#define BATON_FLAG_CLEAR_WHEN_TASK_RESET BATON_FLAG_NEW_DOCUMENT
#define BATON_FLAG_LAUNCHED_FROM_HISTORY 0x00100000U
#define BATON_FLAG_RESET_TASK_IF_NEEDED 0x00200000U
#define BATON_FLAG_BROUGHT_TO_FRONT 0x00400000U
#define BATON_FLAG_EXCLUDE_FROM_RECENTS 0x00800000U
#define BATON_FLAG_PREVIOUS_IS_TOP 0x01000000U
#define BATON_FLAG_FORWARD_RESULT 0x02000000U
#define BATON_FLAG_CLEAR_TOP 0x04000000U
#define BATON_FLAG_MULTIPLE_TASK 0x08000000U
#define BATON_FLAG_NEW_TASK 0x10000000U
#define BATON_FLAG_SINGLE_TOP 0x20000000U
#define BATON_FLAG_NO_HISTORY 0x40000000U

#define BATON_RESULT_OK (-1)
#define BATON_RESULT_CANCELED 0

struct baton_intent;

struct baton_intent *baton_intent_new(void);
/* NULL gives NULL. */
struct baton_intent *baton_intent_copy(const struct baton_intent *intent);
/* Takes NULL. */
void baton_intent_free(struct baton_intent *intent);

/**
 * baton_intent_set_component() - name the activity to start
 * @intent: the intent
 * @package: the application id; NULL makes the intent implicit again
 * @class_name: as in the manifest; a leading dot stands for @package
 */
void baton_intent_set_component(struct baton_intent *intent, const char *package,
				const char *class_name);
const char *baton_intent_component_package(const struct baton_intent *intent);
/* The complete name. */
const char *baton_intent_component_class(const struct baton_intent *intent);

void baton_intent_set_action(struct baton_intent *intent, const char *action);
const char *baton_intent_action(const struct baton_intent *intent);
/* Unlike Android's, the data and the MIME type do not clear each other. */
void baton_intent_set_data(struct baton_intent *intent, const char *uri);
const char *baton_intent_data(const struct baton_intent *intent);
void baton_intent_set_type(struct baton_intent *intent, const char *type);
const char *baton_intent_type(const struct baton_intent *intent);
/* Tells apart intents that are otherwise equal; no filter looks at it. */
void baton_intent_set_identifier(struct baton_intent *intent, const char *identifier);
const char *baton_intent_identifier(const struct baton_intent *intent);
/* Confines an implicit intent to one package. */
void baton_intent_set_package(struct baton_intent *intent, const char *package);
const char *baton_intent_package(const struct baton_intent *intent);
void baton_intent_set_flags(struct baton_intent *intent, uint32_t flags);
uint32_t baton_intent_flags(const struct baton_intent *intent);

/* The categories are a set.  An intent with more than 256 cannot be started. */
void baton_intent_add_category(struct baton_intent *intent, const char *category);
bool baton_intent_has_category(const struct baton_intent *intent, const char *category);
/* NULL past the last. */
const char *baton_intent_category(const struct baton_intent *intent, size_t index);

/* More URIs for the grant flags to cover, beside the data: at most 256. */
void baton_intent_add_clip(struct baton_intent *intent, const char *uri);
/* NULL past the last. */
const char *baton_intent_clip(const struct baton_intent *intent, size_t index);

/* The package that sent an intent which an activity got, as the manager knows it; or NULL. */
const char *baton_intent_referrer(const struct baton_intent *intent);

/* To read; NULL, which reads as an empty bundle, if there are none. */
const struct baton_bundle *baton_intent_extras(const struct baton_intent *intent);
/* To change; never NULL, and the intent's to free. */
struct baton_bundle *baton_intent_edit_extras(struct baton_intent *intent);

/* "act=... dat=... cmp=... KEY=VALUE", for the caller to free(). */
char *baton_intent_to_string(const struct baton_intent *intent);

#ifdef __cplusplus
}
#endif

#endif
