/* SPDX-License-Identifier: GPL-2.0 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM baton

#if !defined(BATON_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define BATON_TRACE_H

#include <linux/tracepoint.h>

#include "peer.h"

/* clang-format off */
DECLARE_EVENT_CLASS(baton_peer,
	TP_PROTO(const struct baton_peer *peer), TP_ARGS(peer),
	TP_STRUCT__entry(__field(u64, peer)),
	TP_fast_assign(__entry->peer = peer->id;),
	TP_printk("peer=%llu", __entry->peer));

DEFINE_EVENT(baton_peer, baton_peer_new,
	TP_PROTO(const struct baton_peer *peer), TP_ARGS(peer));
DEFINE_EVENT(baton_peer, baton_peer_dead,
	TP_PROTO(const struct baton_peer *peer), TP_ARGS(peer));

DECLARE_EVENT_CLASS(baton_message,
	TP_PROTO(const struct baton_peer *to, const struct baton_ioc_in *in),
	TP_ARGS(to, in),
	TP_STRUCT__entry(__field(u64, from) __field(u64, to) __field(u64, id)
			 __field(u32, code) __field(u32, size)
			 __field(u16, type)),
	TP_fast_assign(__entry->from = in->sender;
		       __entry->to = to->id;
		       __entry->id = in->id;
		       __entry->code = in->code;
		       __entry->size = in->size;
		       __entry->type = in->type;),
	TP_printk("%s from=%llu to=%llu id=%llu code=%u size=%u",
		  __print_symbolic(__entry->type,
			{ BATON_IN_CALL, "call" }, { BATON_IN_ONEWAY, "oneway" },
			{ BATON_IN_REPLY, "reply" }, { BATON_IN_DEATH, "death" },
			{ BATON_IN_RELEASED, "released" }),
		  __entry->from, __entry->to, __entry->id, __entry->code,
		  __entry->size));

DEFINE_EVENT(baton_message, baton_send,
	TP_PROTO(const struct baton_peer *to, const struct baton_ioc_in *in),
	TP_ARGS(to, in));
DEFINE_EVENT(baton_message, baton_receive,
	TP_PROTO(const struct baton_peer *to, const struct baton_ioc_in *in),
	TP_ARGS(to, in));

TRACE_EVENT(baton_fail,
	TP_PROTO(const struct baton_peer *from, const struct baton_peer *to,
		 u32 code, int error),
	TP_ARGS(from, to, code, error),
	TP_STRUCT__entry(__field(u64, from) __field(u64, to) __field(u32, code)
			 __field(int, error)),
	TP_fast_assign(__entry->from = from->id;
		       __entry->to = to ? to->id : 0;
		       __entry->code = code;
		       __entry->error = error;),
	TP_printk("from=%llu to=%llu code=%u error=%d",
		  __entry->from, __entry->to, __entry->code, __entry->error));
/* clang-format on */

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
