/* SPDX-License-Identifier: MIT */
/*
 * Intrusive circular lists.  A node that is on no list points at itself, so
 * list_del() may be repeated and list_linked() tells membership.
 */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "base/util.h"

struct list {
	struct list *next;
	struct list *prev;
};

static inline void list_init(struct list *list)
{
	list->next = list;
	list->prev = list;
}

static inline bool list_empty(const struct list *head)
{
	return head->next == head;
}

static inline bool list_linked(const struct list *node)
{
	return node->next != node;
}

/* Puts @node right after @at: first, if @at is the head. */
static inline void list_add(struct list *node, struct list *at)
{
	node->prev = at;
	node->next = at->next;
	at->next->prev = node;
	at->next = node;
}

/* Puts @node right before @at: last, if @at is the head. */
static inline void list_add_tail(struct list *node, struct list *at)
{
	list_add(node, at->prev);
}

static inline void list_del(struct list *node)
{
	node->prev->next = node->next;
	node->next->prev = node->prev;
	list_init(node);
}

static inline void list_move(struct list *node, struct list *at)
{
	list_del(node);
	list_add(node, at);
}

static inline void list_move_tail(struct list *node, struct list *at)
{
	list_del(node);
	list_add_tail(node, at);
}

static inline void *list_owner(const struct list *node, const struct list *head, size_t offset)
{
	return node == head ? NULL : (char *)node - offset;
}

/* These four give NULL past either end. */
#define list_first(head, type, member) \
	((type *)list_owner((head)->next, head, offsetof(type, member)))
#define list_last(head, type, member) \
	((type *)list_owner((head)->prev, head, offsetof(type, member)))
#define list_next(pos, head, member) \
	((typeof(pos))list_owner((pos)->member.next, head, offsetof(typeof(*(pos)), member)))
#define list_prev(pos, head, member) \
	((typeof(pos))list_owner((pos)->member.prev, head, offsetof(typeof(*(pos)), member)))

/* @pos is NULL after a loop that ran to its end. */
#define list_for_each(pos, head, member) \
	for (pos = list_first(head, typeof(*pos), member); pos; pos = list_next(pos, head, member))
#define list_for_each_reverse(pos, head, member) \
	for (pos = list_last(head, typeof(*pos), member); pos; pos = list_prev(pos, head, member))

/* The body may remove @pos, and no other entry. */
#define list_for_each_safe(pos, tmp, head, member)         \
	for (pos = list_first(head, typeof(*pos), member); \
	     pos && (tmp = list_next(pos, head, member), true); pos = tmp)

#endif
