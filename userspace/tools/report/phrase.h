/* SPDX-License-Identifier: MIT */
/* The parts of a step that several forms of report put into the same words. */
#ifndef REPORT_PHRASE_H
#define REPORT_PHRASE_H

#include "client/step.h"

/* " home", " pinned", " top half on display 2"; nothing for the plain case. */
void phrase_place(struct strbuf *out, const struct step_task *task);

/* A line for each named pending intent, notification and grant. */
void phrase_rights(struct strbuf *out, const struct step *step);

#endif
