/* SPDX-License-Identifier: MIT */
/*
 * The memory that the host shares with the guest's init.
 *
 * It is QEMU's ivshmem device, which init maps through sysfs.  That needs no
 * driver, where virtio would cost each boot five modules, and it moves bytes
 * at the speed of memcpy(), where a serial port takes a trap for each.
 *
 * Each ring has one writer and one reader, and both ends poll.  The ring to
 * the host carries records, and is so large that the guest does not wait for
 * the host: on a virtual clock, waiting would make time leap.
 */
#ifndef VM_CHANNEL_H
#define VM_CHANNEL_H

#include "base/util.h"

#define CHANNEL_SIZE (128U << 20) /* a power of two, as PCI demands */
#define CHANNEL_OUTPUT_SIZE (64U << 20)
#define CHANNEL_KEYS_SIZE (64U << 10)
#define CHANNEL_RECORD_MAX (64U << 10)
#define CHANNEL_PCI_SLOT "05.0"

/* What the host leaves in the initramfs for init. */
#define GUEST_ARGV "/.argv" /* each argument ends in a NUL */
#define GUEST_INPUT "/.input"
#define GUEST_MODULES "/.modules" /* 0, 1 and so on, to be loaded in that order */

#define CHANNEL_LOAD_MODULE BIT(0)
#define CHANNEL_TERMINAL BIT(1)

/* Types 1 to 3 carry the bytes of the enum vm_stream with that value. */
enum record_type {
	RECORD_FILE = 4, /* a path under VM_GUEST_OUT */
	RECORD_FILE_DATA, /* more of the last RECORD_FILE */
	RECORD_ALIVE, /* at the start, and all along with a terminal */
	RECORD_FAILURE, /* why init cannot go on; the last record */
	RECORD_EXIT, /* one byte of status; the last record */
};

struct record {
	u32 type;
	u32 len;
};

/* Counts of bytes, which wrap. */
struct ring {
	_Atomic u32 written;
	_Atomic u32 read;
};

struct channel {
	u32 flags;
	_Atomic u16 rows;
	_Atomic u16 columns;
	struct ring output;
	struct ring keys;
	u8 keys_data[CHANNEL_KEYS_SIZE];
	u8 output_data[CHANNEL_OUTPUT_SIZE];
};

/* The guest's end.  channel_post() is false, and sends nothing, if there is no room. */
bool channel_post(struct channel *channel, u32 type, const void *data, size_t len);
size_t channel_receive_keys(struct channel *channel, void *data, size_t size);

/* The host's end.  channel_receive() gives 1, 0 if there is no record, or -EPROTO. */
int channel_receive(struct channel *channel, struct record *record, u8 data[CHANNEL_RECORD_MAX]);
size_t channel_room_for_keys(struct channel *channel);
void channel_send_keys(struct channel *channel, const void *data, size_t len);

#endif
