/* SPDX-License-Identifier: MIT */
/* An app's starts, for a person and for "--transitions", for Graphviz, and for a program. */
#ifndef STARTS_PRINT_H
#define STARTS_PRINT_H

#include "report/json.h"
#include "starts/starts.h"

/* Stands for data, or for the key or value of an extra, that is computed. */
#define COMPUTED_VALUE "?"

/* @text, or @fallback if that is NULL or would not survive as one word of a line. */
const char *start_word(const char *text, const char *fallback);

/* What follows "FROM -> TO" on a line of transitions, each word after a space. */
void start_print_options(struct strbuf *out, const struct start *start);
/* Those of them that are an INTENT's, less its component. */
void start_print_intent(struct strbuf *out, const struct start *start, const char *computed);
/* " --request-code N --flags F" */
void start_print_pending(struct strbuf *out, const struct start *start);

/* Reads the F of that. */
int start_parse_pending_flags(struct start *start, const char *text, struct error *err);
/* What its pending intent is on: "notification", "widget" or the like. */
const char *start_surface(const struct start *start);

void starts_print_text(struct strbuf *out, const struct starts *starts);
void starts_print_dot(struct strbuf *out, const struct starts *starts, const char *title);
json_t *json_starts(const struct starts *starts);
json_t *json_unresolved(const struct starts *starts);

/* Adds "class", "method", "file" and "line" to @object, and gives that. */
json_t *json_with_site(json_t *object, const struct site *site);

#endif
