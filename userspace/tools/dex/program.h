/* SPDX-License-Identifier: MIT */
/*
 * An app's DEX files as one program: its classes, methods and fields, linked
 * by name across the files.  What the files only refer to, such as Android's
 * own classes, is there too, without a file.
 *
 * All access is through spans, so no offset has to be believed.  An index that
 * is out of range gives NULL, or for a string "".
 */
#ifndef DEX_PROGRAM_H
#define DEX_PROGRAM_H

#include "base/arena.h"
#include "base/error.h"
#include "base/hash.h"
#include "readers/chunk.h"

#define DEX_MAX_SIZE (256U << 20) /* of all the files */
#define DEX_MAX_FILES 1000
#define DEX_MAX_ANCESTORS 255
#define DEX_MAX_TEXT 1024 /* the bytes of a name or a string that count */

#define ACCESS_PUBLIC 0x1
#define ACCESS_STATIC 0x8
#define ACCESS_FINAL 0x10
#define ACCESS_INTERFACE 0x200
#define ACCESS_ABSTRACT 0x400
#define ACCESS_SYNTHETIC 0x1000

struct dex_class {
	const char *descriptor; /* "Lcom/example/Main;" */
	struct dex_file *file; /* that defines it, or NULL */
	const char *source; /* "Main.java", or "" */
	u32 access;
	struct dex_class *super;
	struct span interfaces; /* type indexes in @file */
	struct dex_class **ancestors; /* itself, then the classes and interfaces above it */
	u32 nr_ancestors;
	struct dex_method *methods; /* those that it defines */
	u32 nr_methods;
	u32 id; /* counts from 0, so that a user can keep a table; likewise below */
	struct hash_node by_name;
};

struct dex_method {
	struct dex_class *class; /* without code: the nearest class above that is not defined */
	struct dex_file *file; /* that has @proto */
	const char *name;
	u64 signature; /* equal for a method and those that override it */
	u32 proto;
	u32 access;
	u32 code; /* its offset in @file; 0 if there is none */
	u32 id;
	bool defined;
	bool is_virtual;
	struct hash_node by_signature;
};

struct dex_field {
	struct dex_class *class;
	const char *name;
	const char *type;
	struct dex_class *type_class;
	const char *text; /* a static one's first value, if that is a string ... */
	s32 number; /* ... or an integer */
	u32 access;
	bool defined;
	u32 id;
	struct hash_node by_name;
};

struct dex_table {
	struct span items;
	u32 count;
};

struct dex_file {
	struct dex_program *program;
	char *name;
	struct span all; /* a NUL follows it */
	struct dex_table strings, types, protos, fields, methods, classes;
	/* What the indexes stand for, filled in on first use. */
	struct dex_class **class_at;
	struct dex_method **method_at;
	struct dex_field **field_at;
	u64 *proto_hash;
};

/* Zeroed, it is empty. */
struct dex_program {
	struct dex_file **files;
	u32 nr_files;
	size_t size;
	struct dex_class **classes; /* those that are defined */
	u32 nr_classes;
	u32 class_ids, method_ids, field_ids; /* how many there can be, at most */
	u32 last_class, last_method, last_field;
	struct hash_table classes_by_name, methods_by_signature, fields_by_name;
	struct arena arena;
};

/* Takes @data, which is from malloc(), even on failure.  Of two definitions, the first counts. */
int dex_add(struct dex_program *program, const char *name, void *data, size_t size,
	    struct error *err);
/* Once all files are added. */
int dex_link(struct dex_program *program, struct error *err);
void dex_release(struct dex_program *program);

const char *dex_string(const struct dex_file *file, u32 index);
struct dex_class *dex_class_at(struct dex_file *file, u32 index);
/* These two find the definition, which may be in a class above the one that is named. */
struct dex_method *dex_method_at(struct dex_file *file, u32 index);
struct dex_field *dex_field_at(struct dex_file *file, u32 index);

/* By Java's name, "com.example.Main"; NULL if no file mentions it. */
struct dex_class *dex_find_class(const struct dex_program *program, const char *name);
/* Java's name, to be freed. */
char *dex_class_name(const struct dex_class *class);
bool dex_is_a(const struct dex_class *class, const struct dex_class *ancestor);

/* The method with this signature that @class itself defines, or NULL. */
struct dex_method *dex_own_method(const struct dex_class *class, u64 signature);
/* The same, or the one that it inherits. */
struct dex_method *dex_dispatch(const struct dex_class *class, u64 signature);
/* The first that @class itself defines by this name, or NULL. */
struct dex_method *dex_named_method(const struct dex_class *class, const char *name);

/* Types are descriptors: "I", "Ljava/lang/String;".  "" past the last parameter. */
const char *dex_parameter(const struct dex_method *method, u32 index);
const char *dex_return_type(const struct dex_method *method);

/* For the readers of a file's parts. */
u32 dex_take_uleb(struct span *rest);
s32 dex_take_sleb(struct span *rest);
struct dex_class *dex_intern_class(struct dex_program *program, const char *descriptor);
/* Describe the member @index as it is named, but do not add it. */
bool dex_describe_method(struct dex_file *file, u32 index, struct dex_method *method);
bool dex_describe_field(struct dex_file *file, u32 index, struct dex_field *field);
/* Gives it an id, and makes it known as its class's. */
void dex_add_method(struct dex_program *program, struct dex_method *method);
struct dex_field *dex_add_field(struct dex_program *program, const struct dex_field *field);

#endif
