/* SPDX-License-Identifier: MIT */
/* What the reports that are made of JSON share. */
#ifndef REPORT_JSON_H
#define REPORT_JSON_H

#include <jansson.h>

#include "report/report.h"

/* A string of any bytes, of which those that are not UTF-8 become U+FFFD.  NULL gives null. */
json_t *json_text(const char *text);
json_t *json_texts(const char *const *texts, u32 count);

json_t *json_call(const struct step_call *call);
json_t *json_message(const struct step_message *message);

/* The object that "baton run --json" prints. */
json_t *json_turn(const struct turn *turn);

/* Takes @object. */
void json_write_line(FILE *out, json_t *object);

#endif
