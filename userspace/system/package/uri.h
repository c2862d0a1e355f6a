/* SPDX-License-Identifier: MIT */
/* The parts of a URI that filters look at, split and decoded as Android's Uri does. */
#ifndef PACKAGE_URI_H
#define PACKAGE_URI_H

#include "base/util.h"

/* A part that the URI lacks is NULL, or -1. */
struct uri {
	char *scheme;
	char *ssp; /* the scheme-specific part: all between ':' and '#' */
	char *host;
	char *path;
	s32 port;
};

/* Any text is a URI.  NULL gives one with no parts at all. */
void uri_parse(struct uri *uri, const char *text);
void uri_release(struct uri *uri);

/* Undoes each "%XX" but "%00".  Gives a string to free. */
char *uri_decode(const char *text, size_t len);

#endif
