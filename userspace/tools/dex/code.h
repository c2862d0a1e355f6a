/* SPDX-License-Identifier: MIT */
/*
 * A method's instructions, decoded.  The 220 or so opcodes are brought down to
 * the few operations that matter to someone who follows values.  Positions are
 * in code units of 16 bits.
 */
#ifndef DEX_CODE_H
#define DEX_CODE_H

#include "dex/program.h"

struct dex_code {
	struct dex_file *file;
	struct span units;
	u32 size;
	u32 nr_registers;
	u32 nr_arguments; /* they are in the last registers */
	u32 nr_tries;
	struct span tries;
	struct span debug;
};

enum dex_op {
	OP_INVALID,
	OP_NONE, /* nothing that is followed, or data between the instructions */
	OP_OTHER, /* a = something that is not followed */
	OP_MOVE, /* a = b */
	OP_RESULT, /* a = what the instruction before gave */
	OP_RETURN_VOID,
	OP_RETURN, /* a */
	OP_THROW,
	OP_NUMBER, /* a = literal */
	OP_STRING, /* a = string[index] */
	OP_CLASS, /* a = type[index] */
	OP_CAST, /* a is a type[index] */
	OP_INSTANCE_OF, /* a = whether b is a type[index] */
	OP_NEW, /* a = a new type[index], which may be an array */
	OP_ARRAY, /* gives an array of the arguments */
	OP_GOTO,
	OP_SWITCH, /* on a, by the table at @target */
	OP_IF, /* a compared with b */
	OP_IF_ZERO, /* a compared with 0 */
	OP_GET_ELEMENT, /* a = b[] */
	OP_PUT_ELEMENT,
	OP_GET, /* a = b.field[index] */
	OP_PUT,
	OP_GET_STATIC, /* a = field[index] */
	OP_PUT_STATIC,
	OP_CALL, /* method[index] */
	OP_CALL_OTHER, /* a method handle, or a call site */
	OP_BITS, /* a = b combined with c */
	OP_BITS_LITERAL, /* a = b combined with literal */
};

/* These are an instruction's @variant, in the order of their opcodes. */
enum dex_comparison {
	IF_EQUAL,
	IF_UNEQUAL,
	IF_LESS,
	IF_NOT_LESS,
	IF_GREATER,
	IF_NOT_GREATER,
};

enum dex_call {
	CALL_VIRTUAL,
	CALL_SUPER,
	CALL_DIRECT,
	CALL_STATIC,
	CALL_INTERFACE,
};

enum dex_bits {
	BITS_AND,
	BITS_OR,
	BITS_XOR,
};

struct dex_insn {
	enum dex_op op;
	u32 variant;
	u32 size;
	u32 a, b, c; /* registers; they may be out of range */
	u32 index;
	s32 literal;
	u32 target;
	u32 nr_arguments;
	bool range; /* the arguments begin at register c */
};

/* False if @method has no code, or that is cut short. */
bool dex_code_open(const struct dex_method *method, struct dex_code *code);

/* False if there is no whole, valid instruction at @pc. */
bool dex_decode(const struct dex_code *code, u32 pc, struct dex_insn *insn);

/* The register of a call's argument @index. */
u32 dex_argument(const struct dex_insn *insn, u32 index);

/* Case @index of the switch at @pc.  False past the last. */
bool dex_switch_case(const struct dex_code *code, u32 pc, const struct dex_insn *insn, u32 index,
		     s32 *key, u32 *target);

#define DEX_MAX_HANDLERS 8

struct dex_try {
	u32 start, end;
	u32 handlers[DEX_MAX_HANDLERS]; /* any further ones are left out */
	u32 nr_handlers;
};

void dex_try_at(const struct dex_code *code, u32 index, struct dex_try *try);
/* False if @pc is in no try block. */
bool dex_try_around(const struct dex_code *code, u32 pc, struct dex_try *try);

/* The source line of @pc; 0 if the file does not tell. */
u32 dex_line(const struct dex_method *method, u32 pc);

#endif
