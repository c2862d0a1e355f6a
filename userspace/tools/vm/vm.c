// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/io.h"
#include "base/text.h"
#include "vm/host.h"
#include "vm/initramfs.h"
#include "vm/modules.h"
#include "vm/vm.h"
#include "vm/watch.h"

/* Relative to the prefix. */
#define INIT "lib/baton/vm-init"
#define KERNELS "lib/baton/kernels"

struct vm {
	struct vm_config config;
	char *prefix;
	char *image;
	struct modules modules;
	struct initramfs root;
	struct console console;
};

bool vm_parse_number(const char *text, unsigned int *number)
{
	char *end;
	long value = strtol(text, &end, 10);

	*number = value;
	return !*end && value >= 1 && value <= 1000000;
}

static int find_prefix(struct vm *vm, struct error *err)
{
	vm->prefix = installed_path(INIT);
	if (!vm->prefix)
		return error_set(
			err, -ENOENT,
			"the VM's parts are missing: run \"make\", install baton-vm, or use --sim");
	vm->prefix[strlen(vm->prefix) - strlen("/" INIT)] = '\0';
	return 0;
}

static int copy_from(struct vm *vm, const char *guest, const char *folder, const char *name,
		     struct error *err)
{
	char *host = xasprintf("%s/%s", folder, name);
	int ret = initramfs_copy(&vm->root, guest, host, err);

	free(host);
	return ret;
}

static int add_named_kernel(struct vm *vm, const char *name, struct error *err)
{
	char *folder = xasprintf("%s/" KERNELS "/%s", vm->prefix, name);
	char *root = xasprintf("%s/root", folder);
	int ret = 0;

	vm->image = xasprintf("%s/image", folder);
	if (access(vm->image, R_OK))
		ret = error_set(
			err, -ENOENT,
			"there is no kernel in %s: an installed baton has only its default one, and in a checkout \"make kernels\" prepares 6.1 and 6.12",
			folder);
	/* A guest of another architecture has its own programs, which take the place of ours. */
	if (!ret && !access(root, F_OK))
		ret = initramfs_copy(&vm->root, "", root, err);
	if (!ret && !vm->config.module)
		ret = copy_from(vm, VM_GUEST_MODULE, folder, "baton.ko", err);
	if (!ret && vm->config.binder)
		ret = modules_add(&vm->modules, &vm->root, folder, "binder_linux", err);
	free(root);
	free(folder);
	return ret;
}

static int add_kernel(struct vm *vm, struct error *err)
{
	const struct vm_config *config = &vm->config;
	const char *kernel = config->kernel ?: "default";

	if (config->module) {
		int ret = initramfs_copy(&vm->root, VM_GUEST_MODULE, config->module, err);

		if (ret)
			return ret;
	}
	if (!strchr(kernel, '/'))
		return add_named_kernel(vm, kernel, err);
	if (access(kernel, R_OK))
		return error_set(err, -errno, "%s: %m", kernel);
	if (!config->module && !config->bare)
		return error_set(err, -EINVAL, "%s: name the baton.ko that was built for it",
				 kernel);
	vm->image = xstrdup(kernel);
	return 0;
}

/* All libraries are in /usr/lib, wherever this distribution's loader looks. */
static void add_skeleton(struct initramfs *root)
{
	static const char *const folders[] = {
		"/dev",	    "/proc",	"/sys",	    "/run",	   "/root",
		"/usr/bin", "/usr/lib", "/var/lib", VM_GUEST_WORK, VM_GUEST_OUT,
	};
	static const char passwd[] = "root:x:0:0:root:/root:/bin/sh\n";

	for (size_t i = 0; i < ARRAY_SIZE(folders); i++)
		initramfs_add(root, folders[i], S_IFDIR | 0755, "", 0);
	initramfs_add(root, "/tmp", S_IFDIR | 01777, "", 0);
	initramfs_add(root, "/etc/passwd", S_IFREG | 0644, passwd, strlen(passwd));
	initramfs_add_link(root, "/bin", "usr/bin");
	initramfs_add_link(root, "/lib", "usr/lib");
	initramfs_add_link(root, "/lib64", "usr/lib");
	initramfs_add_link(root, "/usr/lib64", "lib");
	initramfs_add_link(root, "/usr/lib/x86_64-linux-gnu", ".");
}

/* Its commands go in /sbin, the end of PATH, behind any that the caller adds. */
static int add_busybox(struct vm *vm, struct error *err)
{
	char *busybox = find_program("busybox");
	const char *argv[] = { busybox, "--list", NULL };
	struct strbuf names = {};
	char *rest, *name;
	int ret;

	if (!busybox)
		return error_set(err, -ENOENT,
				 "busybox is not in PATH: install it (Debian's busybox-static)");
	ret = initramfs_copy(&vm->root, "/sbin/busybox", busybox, err);
	if (!ret && capture_output(argv, &names))
		ret = error_set(err, -EIO, "\"%s --list\" failed", busybox);
	for (rest = names.data; !ret && (name = strsep(&rest, "\n")) && *name;) {
		char *link = xasprintf("/sbin/%s", name);

		initramfs_add_link(&vm->root, link, "busybox");
		free(link);
	}
	initramfs_add_link(&vm->root, "/usr/bin/sh", "/sbin/busybox");
	initramfs_add_link(&vm->root, "/usr/bin/env", "/sbin/busybox");
	strbuf_release(&names);
	free(busybox);
	return ret;
}

int vm_add_module(struct vm *vm, const char *name, struct error *err)
{
	const char *kernel = vm->config.kernel ?: "default";
	char *folder = xasprintf("%s/" KERNELS "/%s/modules", vm->prefix, kernel);
	int ret;

	if (access(folder, F_OK))
		ret = error_set(
			err, -ENOENT,
			"the guest needs the module %s, and %s is missing: run \"make modules-%s\"",
			name, folder, vm->config.kernel ?: "6.1");
	else
		ret = modules_add(&vm->modules, &vm->root, folder, name, err);
	free(folder);
	return ret;
}

static int add_modules(struct vm *vm, const char *const *names, struct error *err)
{
	int ret = 0;

	for (; *names && !ret; names++)
		ret = vm_add_module(vm, *names, err);
	return ret;
}

static int add_drivers(struct vm *vm, struct error *err)
{
	static const char *const disk[] = { "virtio_pci", "virtio_blk", "crc32c_generic", "ext4",
					    NULL };
	static const char *const display[] = { "virtio_pci", "virtio_gpu", "virtio_input", "evdev",
					       NULL };
	const struct vm_config *config = &vm->config;
	int ret = config->display ? add_modules(vm, display, err) : 0;

	if (ret || !config->disk)
		return ret;
	if (access(config->disk, R_OK | W_OK))
		return error_set(err, -errno, "%s: %m", config->disk);
	return add_modules(vm, disk, err);
}

struct vm *vm_new(const struct vm_config *config, struct error *err)
{
	struct vm *vm = xzalloc(sizeof(*vm));

	vm->config = *config;
	add_skeleton(&vm->root);
	if (find_prefix(vm, err) || add_kernel(vm, err) ||
	    copy_from(vm, "/init", vm->prefix, INIT, err) || add_busybox(vm, err) ||
	    add_drivers(vm, err)) {
		vm_free(vm);
		return NULL;
	}
	return vm;
}

void vm_free(struct vm *vm)
{
	if (!vm)
		return;
	console_release(&vm->console);
	initramfs_release(&vm->root);
	modules_release(&vm->modules);
	free(vm->image);
	free(vm->prefix);
	free(vm);
}

static char *absolute(const char *guest)
{
	return xasprintf("%s%s", guest[0] == '/' ? "" : VM_GUEST_WORK "/", guest);
}

void vm_add_data(struct vm *vm, const char *guest, const void *data, size_t len)
{
	char *path = absolute(guest);

	initramfs_add(&vm->root, path, S_IFREG | 0644, len ? data : "", len);
	free(path);
}

void vm_add_link(struct vm *vm, const char *guest, const char *target)
{
	char *path = absolute(guest);

	initramfs_add_link(&vm->root, path, target);
	free(path);
}

int vm_add_path(struct vm *vm, const char *guest, const char *host, struct error *err)
{
	char *path = absolute(guest);
	int ret = initramfs_copy(&vm->root, path, host, err);

	free(path);
	return ret;
}

int vm_add_named(struct vm *vm, const char *names, struct error *err)
{
	const char *colon = access(names, F_OK) ? strrchr(names, ':') : NULL;
	char *host = xstrndup(names, colon ? (size_t)(colon - names) : strlen(names));
	size_t len = strlen(host);
	int ret;

	while (len > 1 && host[len - 1] == '/')
		host[--len] = '\0';
	ret = vm_add_path(vm, colon ? colon + 1 : basename(host), host, err);
	free(host);
	return ret;
}

int vm_add_system(struct vm *vm, struct error *err)
{
	return copy_from(vm, "/usr/bin/baton", vm->prefix, "bin/baton", err)	       ?:
		       copy_from(vm, "/usr/bin/batond", vm->prefix, "bin/batond", err) ?:
		       copy_from(vm, "/usr/libexec/baton", vm->prefix, "libexec/baton", err);
}

void vm_set_input(struct vm *vm, const void *data, size_t len)
{
	vm_add_data(vm, GUEST_INPUT, data, len);
}

int vm_take_stdin(struct vm *vm, struct error *err)
{
	struct strbuf input = {};
	int ret = file_read_fd(STDIN_FILENO, "standard input", INITRAMFS_MAX, &input, err);

	vm_set_input(vm, input.data, input.len);
	strbuf_release(&input);
	return ret;
}

static void add_command(struct vm *vm, const char *const *argv)
{
	struct strbuf words = {};

	for (; *argv; argv++)
		strbuf_add(&words, *argv, strlen(*argv) + 1);
	vm_add_data(vm, GUEST_ARGV, words.data, words.len);
	strbuf_release(&words);
}

static int run_with_channel(struct vm *vm, struct qemu *qemu, struct error *err)
{
	struct channel *channel = MAP_FAILED;
	int ret;

	qemu->channel_fd = memfd_create("channel", MFD_CLOEXEC);
	if (qemu->channel_fd >= 0 && !ftruncate(qemu->channel_fd, CHANNEL_SIZE))
		channel = mmap(NULL, sizeof(*channel), PROT_READ | PROT_WRITE, MAP_SHARED,
			       qemu->channel_fd, 0);
	if (channel == MAP_FAILED) {
		ret = error_set(err, -errno, "cannot share memory with the guest: %m");
	} else {
		channel->flags = (vm->config.bare ? 0 : CHANNEL_LOAD_MODULE) |
				 (vm->config.terminal ? CHANNEL_TERMINAL : 0);
		ret = watch_guest(qemu, channel, &vm->console, err);
		munmap(channel, sizeof(*channel));
	}
	if (qemu->channel_fd >= 0)
		close(qemu->channel_fd);
	return ret;
}

int vm_run(struct vm *vm, const char *const *argv, struct error *err)
{
	struct qemu qemu = { .config = &vm->config, .image = vm->image };
	int ret;

	add_command(vm, argv);
	vm_set_input(vm, "", 0);
	qemu.initramfs_fd = initramfs_finish(&vm->root, err);
	if (qemu.initramfs_fd < 0)
		return qemu.initramfs_fd;
	qemu.initramfs_size = vm->root.archive.len;
	initramfs_release(&vm->root);
	fflush(NULL);
	ret = run_with_channel(vm, &qemu, err);
	close(qemu.initramfs_fd);
	return ret;
}

void vm_print_failure(const struct vm *vm, const struct error *err)
{
	fflush(stdout);
	if (vm && vm->console.text.len)
		fprintf(stderr, "--- the guest's console ---\n%s--- end of the console ---\n",
			vm->console.text.data);
	fprintf(stderr, "%s: %s\n", program_invocation_short_name, err->text);
}
