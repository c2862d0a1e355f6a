/* SPDX-License-Identifier: MIT */
/* Seeded pseudo-random numbers (SplitMix64): the same on every machine, and no secret. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include "base/util.h"

static inline u64 random_next(u64 *state)
{
	u64 x = *state += 0x9e3779b97f4a7c15ULL;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
	return x ^ x >> 31;
}

static inline u32 random_below(u64 *state, u32 bound)
{
	return (random_next(state) >> 32) * bound >> 32;
}

#endif
