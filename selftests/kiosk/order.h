/* SPDX-License-Identifier: MIT */
/* Giving the till an order. */
#ifndef SELFTESTS_KIOSK_ORDER_H
#define SELFTESTS_KIOSK_ORDER_H

#include "base/util.h"

#define ORDER_SOCKET "socket"

/* The answer, good until the next; NULL if no till listens in @folder. */
const char *order_give(const char *folder, const char *order);

#endif
