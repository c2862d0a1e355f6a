// SPDX-License-Identifier: MIT
#include "dex/code.h"

#define CODE_HEADER_SIZE 16
#define TRY_SIZE 8

#define PACKED_SWITCH 0x0100
#define SPARSE_SWITCH 0x0200
#define ARRAY_DATA 0x0300

/* Named as in Dalvik's manual: the units, the registers, and what else there is. */
enum format {
	F10x,
	F11x,
	F12x,
	F11n,
	F10t,
	F12x_2addr,
	F20t,
	F21c,
	F21s,
	F21h,
	F21t,
	F22x,
	F22b,
	F22c,
	F22s,
	F22t,
	F23x,
	F30t,
	F31i,
	F31c,
	F31t,
	F32x,
	F35c,
	F3rc,
	F45cc,
	F51l,
};

struct opcode {
	u8 op, format;
	u8 first; /* of its run of opcodes, for the variant */
};

/* clang-format off */
#define RUN(from, to, op, format)[from ... to] = { op, format, from }
#define ONE(code, op, format) RUN(code, code, op, format)
/* clang-format on */

static const struct opcode opcodes[256] = {
	ONE(0x00, OP_NONE, F10x),
	ONE(0x01, OP_MOVE, F12x),
	ONE(0x02, OP_MOVE, F22x),
	ONE(0x03, OP_MOVE, F32x),
	ONE(0x04, OP_OTHER, F12x),
	ONE(0x05, OP_OTHER, F22x),
	ONE(0x06, OP_OTHER, F32x),
	ONE(0x07, OP_MOVE, F12x),
	ONE(0x08, OP_MOVE, F22x),
	ONE(0x09, OP_MOVE, F32x),
	RUN(0x0a, 0x0c, OP_RESULT, F11x),
	ONE(0x0d, OP_OTHER, F11x),
	ONE(0x0e, OP_RETURN_VOID, F10x),
	RUN(0x0f, 0x11, OP_RETURN, F11x),
	ONE(0x12, OP_NUMBER, F11n),
	ONE(0x13, OP_NUMBER, F21s),
	ONE(0x14, OP_NUMBER, F31i),
	ONE(0x15, OP_NUMBER, F21h),
	ONE(0x16, OP_OTHER, F21s),
	ONE(0x17, OP_OTHER, F31i),
	ONE(0x18, OP_OTHER, F51l),
	ONE(0x19, OP_OTHER, F21h),
	ONE(0x1a, OP_STRING, F21c),
	ONE(0x1b, OP_STRING, F31c),
	ONE(0x1c, OP_CLASS, F21c),
	RUN(0x1d, 0x1e, OP_NONE, F11x),
	ONE(0x1f, OP_CAST, F21c),
	ONE(0x20, OP_INSTANCE_OF, F22c),
	ONE(0x21, OP_OTHER, F12x),
	ONE(0x22, OP_NEW, F21c),
	ONE(0x23, OP_NEW, F22c),
	ONE(0x24, OP_ARRAY, F35c),
	ONE(0x25, OP_ARRAY, F3rc),
	ONE(0x26, OP_NONE, F31t),
	ONE(0x27, OP_THROW, F11x),
	ONE(0x28, OP_GOTO, F10t),
	ONE(0x29, OP_GOTO, F20t),
	ONE(0x2a, OP_GOTO, F30t),
	RUN(0x2b, 0x2c, OP_SWITCH, F31t),
	RUN(0x2d, 0x31, OP_OTHER, F23x),
	RUN(0x32, 0x37, OP_IF, F22t),
	RUN(0x38, 0x3d, OP_IF_ZERO, F21t),
	RUN(0x44, 0x45, OP_OTHER, F23x),
	ONE(0x46, OP_GET_ELEMENT, F23x),
	RUN(0x47, 0x4a, OP_OTHER, F23x),
	RUN(0x4b, 0x4c, OP_NONE, F23x),
	ONE(0x4d, OP_PUT_ELEMENT, F23x),
	RUN(0x4e, 0x51, OP_NONE, F23x),
	RUN(0x52, 0x58, OP_GET, F22c),
	RUN(0x59, 0x5f, OP_PUT, F22c),
	RUN(0x60, 0x66, OP_GET_STATIC, F21c),
	RUN(0x67, 0x6d, OP_PUT_STATIC, F21c),
	RUN(0x6e, 0x72, OP_CALL, F35c),
	RUN(0x74, 0x78, OP_CALL, F3rc),
	RUN(0x7b, 0x8f, OP_OTHER, F12x),
	RUN(0x90, 0x94, OP_OTHER, F23x),
	RUN(0x95, 0x97, OP_BITS, F23x),
	RUN(0x98, 0xaf, OP_OTHER, F23x),
	RUN(0xb0, 0xb4, OP_OTHER, F12x),
	RUN(0xb5, 0xb7, OP_BITS, F12x_2addr),
	RUN(0xb8, 0xcf, OP_OTHER, F12x),
	RUN(0xd0, 0xd4, OP_OTHER, F22s),
	RUN(0xd5, 0xd7, OP_BITS_LITERAL, F22s),
	RUN(0xd8, 0xdc, OP_OTHER, F22b),
	RUN(0xdd, 0xdf, OP_BITS_LITERAL, F22b),
	RUN(0xe0, 0xe2, OP_OTHER, F22b),
	RUN(0xfa, 0xfb, OP_CALL_OTHER, F45cc),
	RUN(0xfc, 0xfd, OP_CALL_OTHER, F35c),
	RUN(0xfe, 0xff, OP_OTHER, F21c),
};

bool dex_code_open(const struct dex_method *method, struct dex_code *code)
{
	struct span all = method->file->all, item = span_from(all, method->code);
	u32 debug = span_u32(item, 8);

	*code = (struct dex_code){
		.file = method->file,
		.units = span_from(item, CODE_HEADER_SIZE),
		.size = span_u32(item, 12),
		.nr_registers = span_u16(item, 0),
		.nr_arguments = span_u16(item, 2),
		.nr_tries = span_u16(item, 6),
		.debug = debug ? span_from(all, debug) : (struct span){},
	};
	if (!method->code || !code->size || code->size > code->units.size / 2 ||
	    code->nr_arguments > code->nr_registers)
		return false;
	code->tries = span_from(code->units, 2UL * (code->size + code->size % 2));
	code->units.size = 2UL * code->size;
	return code->nr_tries <= code->tries.size / TRY_SIZE;
}

static u32 unit(const struct dex_code *code, u64 pc)
{
	return pc < code->size ? code->units.data[2 * pc] | code->units.data[2 * pc + 1] << 8 : 0;
}

static u32 two_units(const struct dex_code *code, u64 pc)
{
	return unit(code, pc) | unit(code, pc + 1) << 16;
}

/* Of a table that stands among the instructions; 1 for a plain nop. */
static u64 data_size(const struct dex_code *code, u32 pc)
{
	u64 count = unit(code, pc + 1UL);

	switch (unit(code, pc)) {
	case PACKED_SWITCH:
		return 4 + 2 * count;
	case SPARSE_SWITCH:
		return 2 + 4 * count;
	case ARRAY_DATA:
		return 4 + (count * two_units(code, pc + 2UL) + 1) / 2;
	default:
		return 1;
	}
}

static s32 signed_byte(u32 byte)
{
	return (s32)(byte ^ 0x80) - 0x80;
}

static void read_operands(const struct dex_code *code, u32 pc, enum format format,
			  struct dex_insn *insn)
{
	u32 byte = unit(code, pc) >> 8, second = unit(code, pc + 1UL);

	/* What most formats have. */
	insn->a = byte;
	insn->index = second;
	insn->literal = format < F30t ? (int16_t)second : (s32)two_units(code, pc + 1UL);

	switch (format) {
	case F11n:
		insn->literal = signed_byte(byte) >> 4;
		fallthrough;
	case F12x:
	case F22c:
	case F22s:
	case F22t:
		insn->a = byte & 0xf;
		insn->b = byte >> 4;
		break;
	case F12x_2addr:
		insn->a = byte & 0xf;
		insn->b = insn->a;
		insn->c = byte >> 4;
		break;
	case F10t:
		insn->literal = signed_byte(byte);
		break;
	case F21h:
		insn->literal = (s32)(second << 16);
		break;
	case F22x:
		insn->b = second;
		break;
	case F22b:
	case F23x:
		insn->b = second & 0xff;
		insn->c = second >> 8;
		insn->literal = signed_byte(insn->c);
		break;
	case F31c:
		insn->index = insn->literal;
		break;
	case F32x:
		insn->a = second;
		insn->b = unit(code, pc + 2UL);
		break;
	case F35c:
		insn->nr_arguments = min(byte >> 4, 5);
		insn->c = unit(code, pc + 2UL) | (byte & 0xf) << 16;
		break;
	case F3rc:
		insn->nr_arguments = byte;
		insn->c = unit(code, pc + 2UL);
		insn->range = true;
		break;
	default:
		break;
	}
	insn->target = pc + insn->literal;
}

bool dex_decode(const struct dex_code *code, u32 pc, struct dex_insn *insn)
{
	u32 number = unit(code, pc) & 0xff;
	const struct opcode *opcode = &opcodes[number];
	enum format format = opcode->format;
	u64 size = 1 + (format >= F20t) + (format >= F30t) + (format >= F45cc) + (format >= F51l);

	if (!number)
		size = data_size(code, pc);
	if (!opcode->op || pc + size > code->size)
		return false;
	*insn = (struct dex_insn){ opcode->op, number - opcode->first, size };
	read_operands(code, pc, format, insn);
	return true;
}

u32 dex_argument(const struct dex_insn *insn, u32 index)
{
	return insn->range ? insn->c + index : insn->c >> 4 * index & 0xf;
}

bool dex_switch_case(const struct dex_code *code, u32 pc, const struct dex_insn *insn, u32 index,
		     s32 *key, u32 *target)
{
	u64 table = insn->target, count = unit(code, table + 1);
	u32 kind = unit(code, table);

	if (index >= count || (kind != PACKED_SWITCH && kind != SPARSE_SWITCH) ||
	    table + data_size(code, table) > code->size)
		return false;
	if (kind == PACKED_SWITCH) {
		*key = (s32)(two_units(code, table + 2) + index);
		*target = pc + two_units(code, table + 4 + 2UL * index);
	} else {
		*key = (s32)two_units(code, table + 2 + 2UL * index);
		*target = pc + two_units(code, table + 2 + 2 * (count + index));
	}
	return true;
}

void dex_try_at(const struct dex_code *code, u32 index, struct dex_try *try)
{
	struct span item = span_from(code->tries, (size_t)index * TRY_SIZE);
	struct span list = span_from(code->tries, code->nr_tries * TRY_SIZE + span_u16(item, 6));
	s64 count = dex_take_sleb(&list); /* up to 0 if a handler for all follows */

	*try = (struct dex_try){ span_u32(item, 0), span_u32(item, 0) + span_u16(item, 4) };
	while (try->nr_handlers < min(llabs(count), DEX_MAX_HANDLERS)) {
		dex_take_uleb(&list); /* its type */
		try->handlers[try->nr_handlers++] = dex_take_uleb(&list);
	}
	if (count <= 0 && try->nr_handlers < DEX_MAX_HANDLERS)
		try->handlers[try->nr_handlers++] = dex_take_uleb(&list);
}

bool dex_try_around(const struct dex_code *code, u32 pc, struct dex_try *try)
{
	for (u32 low = 0, high = code->nr_tries; low < high;) {
		u32 middle = (low + high) / 2, start = span_u32(code->tries, middle * TRY_SIZE);

		if (pc < start) {
			high = middle;
		} else if (pc - start >= span_u16(code->tries, middle * TRY_SIZE + 4)) {
			low = middle + 1;
		} else {
			dex_try_at(code, middle, try);
			return true;
		}
	}
	return false;
}

enum debug_op {
	DEBUG_END,
	DEBUG_ADVANCE_PC,
	DEBUG_ADVANCE_LINE,
	DEBUG_POSITION = 10, /* and all above: each advances both, and marks a position */
};

#define DEBUG_LINE_BASE (-4)
#define DEBUG_LINE_RANGE 15
#define DEBUG_MAX_SIZE (1U << 20)

u32 dex_line(const struct dex_method *method, u32 pc)
{
	static const u8 operands[DEBUG_POSITION] = { 0, 0, 0, 3, 4, 1, 1, 0, 0, 1 };
	u32 line, address = 0, found = 0, skip, op;
	struct dex_code code;
	struct span rest;

	if (!dex_code_open(method, &code))
		return 0;
	rest = (struct span){ code.debug.data, min(code.debug.size, DEBUG_MAX_SIZE) };
	line = dex_take_uleb(&rest);
	skip = dex_take_uleb(&rest); /* the parameters' names */
	do {
		for (; skip && rest.size; skip--)
			dex_take_uleb(&rest);
		op = span_u8(rest, 0);
		rest = span_from(rest, 1);
		if (op == DEBUG_ADVANCE_PC) {
			address += dex_take_uleb(&rest);
		} else if (op == DEBUG_ADVANCE_LINE) {
			line += dex_take_sleb(&rest);
		} else if (op < DEBUG_POSITION) {
			skip = operands[op];
		} else {
			address += (op - DEBUG_POSITION) / DEBUG_LINE_RANGE;
			line += DEBUG_LINE_BASE + (op - DEBUG_POSITION) % DEBUG_LINE_RANGE;
			found = address <= pc ? line : found;
		}
	} while (op != DEBUG_END && address <= pc);
	return found;
}
