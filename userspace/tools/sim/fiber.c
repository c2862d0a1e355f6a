// SPDX-License-Identifier: MIT
#include "sim/fiber.h"

#include <assert.h>
#include <ucontext.h>

#ifdef __has_feature
#if __has_feature(address_sanitizer)
#define WITH_ASAN
#endif
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(WITH_ASAN)
#include <sanitizer/asan_interface.h>
#define STACK_SIZE (256U << 10)
#define switch_begins __sanitizer_start_switch_fiber
#define switch_ends __sanitizer_finish_switch_fiber
#define unpoison ASAN_UNPOISON_MEMORY_REGION
#else
#define STACK_SIZE (48U << 10)
#define switch_begins(saved, stack, size) ((void)(saved))
#define switch_ends(saved, stack, size) ((void)(saved))
#define unpoison(stack, size) ((void)(stack))
#endif

#define CANARY 0x5ca1ab1e0ddba115ULL

struct context {
#ifdef __x86_64__
	void *stack_pointer;
#else
	ucontext_t registers;
#endif
};

/*
 * Stacks come from the heap, where the next simulator finds them warm.  In
 * place of a guard page there is a canary; the apps here do not recurse.
 */
struct fiber {
	struct context own;
	struct context caller;
	const void *caller_stack;
	size_t caller_stack_size;
	void (*fn)(void *data);
	void *data;
	bool ended;
	u64 canary;
	char stack[STACK_SIZE] __attribute__((aligned(16)));
};

static void fiber_main(struct fiber *fiber);

#ifdef __x86_64__

/* swapcontext() makes a system call for the signal mask, which would be most of a step's time. */
#define SWITCH_CODE                                                                        \
	"fiber_switch: push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15\n" \
	"mov %rsp, (%rdi); mov (%rsi), %rsp\n"                                             \
	"pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp\n"                     \
	"mov %r15, %rdi; ret\n"

asm(".pushsection .text\n" SWITCH_CODE ".popsection");

void fiber_switch(struct context *from, struct context *to) asm("fiber_switch");

static void context_init(struct fiber *fiber)
{
	/* What fiber_switch() pops: the argument first, where to return to, and padding. */
	void *frame[8] = { fiber, [6] = fiber_main };

	fiber->own.stack_pointer = memcpy(fiber->stack + STACK_SIZE - sizeof(frame), frame,
					  sizeof(frame));
}

#else

static void fiber_switch(struct context *from, struct context *to)
{
	swapcontext(&from->registers, &to->registers);
}

static void fiber_enter(u32 high, u32 low)
{
	fiber_main((struct fiber *)(uintptr_t)((u64)high << 32 | low));
}

static void context_init(struct fiber *fiber)
{
	ucontext_t *registers = &fiber->own.registers;
	u64 address = (uintptr_t)fiber;

	getcontext(registers);
	registers->uc_stack = (stack_t){ .ss_sp = fiber->stack, .ss_size = STACK_SIZE };
	registers->uc_link = NULL;
	makecontext(registers, (void (*)(void))fiber_enter, 2, (u32)(address >> 32), (u32)address);
}

#endif

static void fiber_main(struct fiber *fiber)
{
	switch_ends(NULL, &fiber->caller_stack, &fiber->caller_stack_size);
	fiber->fn(fiber->data);
	fiber->ended = true;
	switch_begins(NULL, fiber->caller_stack, fiber->caller_stack_size);
	fiber_switch(&fiber->own, &fiber->caller);
}

struct fiber *fiber_new(void (*fn)(void *data), void *data)
{
	struct fiber *fiber = xmalloc(sizeof(*fiber));

	fiber->fn = fn;
	fiber->data = data;
	fiber->ended = false;
	fiber->canary = CANARY;
	context_init(fiber);
	return fiber;
}

void fiber_free(struct fiber *fiber)
{
	unpoison(fiber->stack, STACK_SIZE);
	free(fiber);
}

bool fiber_resume(struct fiber *fiber)
{
	void *saved = NULL;

	switch_begins(&saved, fiber->stack, STACK_SIZE);
	fiber_switch(&fiber->caller, &fiber->own);
	switch_ends(saved, NULL, NULL);
	assert(fiber->canary == CANARY);
	return !fiber->ended;
}

void fiber_yield(struct fiber *fiber)
{
	void *saved = NULL;

	switch_begins(&saved, fiber->caller_stack, fiber->caller_stack_size);
	fiber_switch(&fiber->own, &fiber->caller);
	switch_ends(saved, &fiber->caller_stack, &fiber->caller_stack_size);
}
