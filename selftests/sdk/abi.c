// SPDX-License-Identifier: MIT
/*
 * Prints the layouts and numbers that programs built with the public headers
 * have compiled in.  abi.expected records them for 64-bit machines.
 */
#include <stdio.h>

#include <baton/app.h>
#include <baton/endpoint.h>
#include <baton/manager.h>

#define MEMBER(type, member)                      \
	printf("%s.%s %zu %zu\n", #type, #member, \
	       offsetof(struct type, member),     \
	       sizeof(typeof(((struct type *)0)->member)))
#define VALUE(name) printf("%s %d\n", #name, (int)(name))

static void print_members(void)
{
	MEMBER(baton_ref, id);
	MEMBER(baton_ref, kind);
	MEMBER(baton_ref, reserved);
	MEMBER(baton_oneway, handle);
	MEMBER(baton_oneway, parcel);
	MEMBER(baton_oneway, code);
	MEMBER(baton_oneway, reserved);
	MEMBER(baton_activity_class, name);
	MEMBER(baton_activity_class, data_size);
	MEMBER(baton_activity_class, on_create);
	MEMBER(baton_activity_class, on_restart);
	MEMBER(baton_activity_class, on_start);
	MEMBER(baton_activity_class, on_restore_instance_state);
	MEMBER(baton_activity_class, on_post_create);
	MEMBER(baton_activity_class, on_resume);
	MEMBER(baton_activity_class, on_top_resumed_changed);
	MEMBER(baton_activity_class, on_user_leave_hint);
	MEMBER(baton_activity_class, on_pause);
	MEMBER(baton_activity_class, on_stop);
	MEMBER(baton_activity_class, on_save_instance_state);
	MEMBER(baton_activity_class, on_save_persistent_state);
	MEMBER(baton_activity_class, on_destroy);
	MEMBER(baton_activity_class, on_new_intent);
	MEMBER(baton_activity_class, on_activity_result);
	MEMBER(baton_activity_class, on_configuration_changed);
	MEMBER(baton_activity_class, on_back_pressed);
	MEMBER(baton_activity_class, on_back_invoked);
	MEMBER(baton_activity_class, on_multi_window_mode_changed);
	MEMBER(baton_activity_class, on_picture_in_picture_mode_changed);
	MEMBER(baton_activity_class, on_fragment);
	MEMBER(baton_application, on_create);
	MEMBER(baton_application, on_configuration_changed);
	MEMBER(baton_application, on_terminate);
	MEMBER(baton_application, on_receive);
	MEMBER(baton_activity_info, instance);
	MEMBER(baton_activity_info, component);
	MEMBER(baton_activity_info, state);
	MEMBER(baton_activity_info, pid);
	MEMBER(baton_activity_info, finishing);
	MEMBER(baton_task_info, id);
	MEMBER(baton_task_info, home);
	MEMBER(baton_task_info, affinity);
	MEMBER(baton_task_info, activities);
	MEMBER(baton_task_info, display);
	MEMBER(baton_task_info, mode);
	MEMBER(baton_log_entry, seq);
	MEMBER(baton_log_entry, missed);
	MEMBER(baton_log_entry, time_ns);
	MEMBER(baton_log_entry, pid);
	MEMBER(baton_log_entry, tag);
	MEMBER(baton_log_entry, values);
	MEMBER(baton_question, type);
	MEMBER(baton_question, package);
	MEMBER(baton_question, component);
	MEMBER(baton_question, intent);
}

static void print_values(void)
{
	VALUE(BATON_REF_NONE);
	VALUE(BATON_REF_OBJECT);
	VALUE(BATON_REF_HANDLE);
	VALUE(BATON_MESSAGE_CALL);
	VALUE(BATON_MESSAGE_ONEWAY);
	VALUE(BATON_MESSAGE_REPLY);
	VALUE(BATON_MESSAGE_DEATH);
	VALUE(BATON_MESSAGE_RELEASED);
	VALUE(BATON_TYPE_ABSENT);
	VALUE(BATON_TYPE_NULL);
	VALUE(BATON_TYPE_BOOL);
	VALUE(BATON_TYPE_INT);
	VALUE(BATON_TYPE_LONG);
	VALUE(BATON_TYPE_FLOAT);
	VALUE(BATON_TYPE_DOUBLE);
	VALUE(BATON_TYPE_STRING);
	VALUE(BATON_TYPE_URI);
	VALUE(BATON_TYPE_COMPONENT);
	VALUE(BATON_TYPE_BYTES);
	VALUE(BATON_TYPE_INT_ARRAY);
	VALUE(BATON_TYPE_LONG_ARRAY);
	VALUE(BATON_TYPE_FLOAT_ARRAY);
	VALUE(BATON_TYPE_DOUBLE_ARRAY);
	VALUE(BATON_TYPE_STRING_ARRAY);
	VALUE(BATON_TYPE_BUNDLE);
	VALUE(BATON_CONFIG_WIDTH_DP);
	VALUE(BATON_CONFIG_HEIGHT_DP);
	VALUE(BATON_CONFIG_ROTATION);
	VALUE(BATON_CONFIG_NIGHT);
	VALUE(BATON_CONFIG_DENSITY);
	VALUE(BATON_CONFIG_FONT_SCALE);
	VALUE(BATON_CONFIG_WINDOW);
	VALUE(BATON_CONFIG_DISPLAY);
	VALUE(BATON_WINDOW_FULLSCREEN);
	VALUE(BATON_WINDOW_PINNED);
	VALUE(BATON_WINDOW_TOP);
	VALUE(BATON_WINDOW_BOTTOM);
	VALUE(BATON_LEND_DEFAULT);
	VALUE(BATON_LEND_ALLOWED);
	VALUE(BATON_LEND_DENIED);
	VALUE(BATON_LEND_IF_VISIBLE);
	VALUE(BATON_LEND_ALWAYS);
	VALUE(BATON_PENDING_PARENT_STACK);
	VALUE(BATON_PENDING_BROADCAST);
	VALUE(BATON_START_SHARE_IDENTITY);
	VALUE(BATON_START_CHOOSER);
	VALUE(BATON_ON_CREATE);
	VALUE(BATON_ON_RESTART);
	VALUE(BATON_ON_START);
	VALUE(BATON_ON_RESUME);
	VALUE(BATON_ON_PAUSE);
	VALUE(BATON_ON_STOP);
	VALUE(BATON_ON_DESTROY);
	VALUE(BATON_ON_NEW_INTENT);
	VALUE(BATON_ON_ACTIVITY_RESULT);
	VALUE(BATON_ON_SAVE_INSTANCE_STATE);
	VALUE(BATON_ON_RESTORE_INSTANCE_STATE);
	VALUE(BATON_ON_POST_CREATE);
	VALUE(BATON_ON_USER_LEAVE_HINT);
	VALUE(BATON_ON_CONFIGURATION_CHANGED);
	VALUE(BATON_ON_TOP_RESUMED_GAINED);
	VALUE(BATON_ON_TOP_RESUMED_LOST);
	VALUE(BATON_ON_MULTI_WINDOW_MODE_CHANGED);
	VALUE(BATON_ON_PICTURE_IN_PICTURE_MODE_CHANGED);
	VALUE(BATON_ON_BACK_PRESSED);
	VALUE(BATON_ON_BACK_INVOKED);
	VALUE(BATON_ON_ATTACH);
	VALUE(BATON_ON_CREATE_VIEW);
	VALUE(BATON_ON_ACTIVITY_CREATED);
	VALUE(BATON_ON_DESTROY_VIEW);
	VALUE(BATON_ON_DETACH);
	VALUE(BATON_BEFORE);
	VALUE(BATON_AFTER);
	VALUE(BATON_QUESTION_START);
	VALUE(BATON_QUESTION_RESUME);
	VALUE(BATON_RUN_SETTLE);
	VALUE(BATON_LOG_HISTORY);
}

int main(void)
{
	print_members();
	print_values();
	return 0;
}
