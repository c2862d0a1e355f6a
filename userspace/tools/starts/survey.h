/* SPDX-License-Identifier: MIT */
/*
 * Nearly all of an app's code has nothing to do with activities.  One pass over
 * it finds the methods that start, finish or name one, and then those that can
 * lead to them: by a call, or by making an object whose callbacks do.
 */
#ifndef STARTS_SURVEY_H
#define STARTS_SURVEY_H

#include "starts/analysis.h"

/* A call on an unknown object is followed into its overriders only if they are this few. */
#define MAX_OVERRIDERS 6

struct class_facts {
	struct host *host; /* that it is declared as */
	struct host *
		only_host; /* the one component that is of this class or below it, if just one is */
	u32 nr_hosts;
	bool matters; /* a callback of its does */
	bool library; /* by its name: AndroidX, Kotlin and the like */
	bool support; /* one of AndroidX's activity classes, by whatever name */
	bool merged; /* R8 seems to have made it of several classes with different interfaces */
	bool initialized; /* its <clinit> was followed */
};

struct method_facts {
	const struct api *api;
	const struct dex_method **overriders;
	const struct dex_method *overrides; /* the topmost that is defined */
	u32 *blocks; /* where they begin; see flow.c */
	u32 nr_blocks;
	u32 nr_overriders;
	bool api_known;
	bool matters;
	bool names_activity;
	bool called;
	bool launches; /* it is where the Activity Result API makes its start */
};

struct field_facts {
	bool varies; /* it is written after its object, or its class, is set up */
	bool written;
	u8 uses; /* a pending intent in it is handed to a notification */
};

int survey(struct analysis *analysis, struct error *err);

/* Whether Android or a library may call @method on an object of @class that it is given. */
bool is_callback(const struct analysis *analysis, const struct dex_class *class,
		 const struct dex_method *method);
/* Whether @used is a library's, whose own doings are not put down to @user. */
bool is_beyond(const struct analysis *analysis, const struct dex_class *user,
	       const struct dex_class *used);
/*
 * Whether a call of @method on an unknown object is taken to reach its overriders,
 * as with an injected navigator.  A library that calls its users back is not.
 */
bool overriders_are_guessed(const struct analysis *analysis, const struct dex_method *method);
/* By Android's habits: onClick, run and so on. */
bool has_callback_name(const struct dex_method *method);

#endif
