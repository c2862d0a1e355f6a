// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <linux/ioctl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/io.h"
#include "base/strbuf.h"
#include "vm/channel.h"
#include "vm/qemu.h"

/* From <linux/kvm.h>, which 32-bit ARM does not have. */
#define KVM_CREATE_VM _IO(0xae, 0x01)

/* Where an arm64 kernel's Image says that it is one. */
#define ARM64_MAGIC "ARM\x64"
#define ARM64_MAGIC_OFFSET 56

/* Warnings reach the console, and any trouble ends QEMU, which may not reboot. */
#define ARGS_REPORT "loglevel=5 printk.time=0 panic=-1 panic_on_warn=1 oops=panic"

/* What a guest that lives for seconds, with no devices, can do without. */
#define ARGS_QUICK                                                                       \
	"mitigations=off nokaslr no_timer_check tsc=reliable cryptomgr.notests audit=0 " \
	"nowatchdog 8250.nr_uarts=1 norandmaps"

struct machine {
	const char *qemu, *package;
	const char *options, *cpu;
	const char *kernel_args, *virtual_clock_args;
	bool kvm; /* if the host has it */
};

static const struct machine pc = {
	.qemu = "qemu-system-x86_64",
	.package = "qemu-system-x86",
	.options = "-machine pc,smm=off",
	.cpu = "-accel tcg -cpu qemu64",
	.kernel_args = "console=ttyS0 reboot=t",
	/* Calibrating the local APIC's timer alone takes two seconds on a counted clock. */
	.virtual_clock_args = "nolapic acpi=off rodata=off",
#ifdef __x86_64__
	.kvm = true,
#endif
};

/* It has memory tags, but none of the extensions that only slow an emulator down. */
static const struct machine virt = {
	.qemu = "qemu-system-aarch64",
	.package = "qemu-system-arm",
	.options = "-machine virt,mte=on",
	.cpu = "-accel tcg -cpu max,sve=off,sme=off,pauth=off,lpa2=off",
	.kernel_args = "console=ttyAMA0",
	.virtual_clock_args = "rodata=off",
};

static const struct machine *machine_for(const char *image)
{
	char magic[sizeof(ARM64_MAGIC)] = "";
	int fd = open(image, O_RDONLY | O_CLOEXEC);
	bool is_arm64 = pread(fd, magic, strlen(ARM64_MAGIC), ARM64_MAGIC_OFFSET) > 0 &&
			str_eq(magic, ARM64_MAGIC);

	if (fd >= 0)
		close(fd);
	return is_arm64 ? &virt : &pc;
}

struct command {
	char **argv;
	size_t argc;
};

static void add(struct command *command, char *word)
{
	*array_push(command->argv, command->argc) = word;
}

static void add_words(struct command *command, const char *words)
{
	while (*words) {
		size_t len = strcspn(words, " ");

		add(command, xstrndup(words, len));
		words += len + !!words[len];
	}
}

static void add_option(struct command *command, const char *option, char *value)
{
	add_words(command, option);
	add(command, value);
}

/* /dev/kvm may open and still not work, as in some containers. */
static bool kvm_works(void)
{
	int kvm, vm;

	if (getenv("BATON_NO_KVM"))
		return false;
	kvm = open("/dev/kvm", O_RDWR | O_CLOEXEC);
	if (kvm < 0)
		return false;
	vm = ioctl(kvm, KVM_CREATE_VM, 0);
	close(kvm);
	if (vm < 0)
		return false;
	close(vm);
	return true;
}

/* Returns what the kernel should be told about it. */
static const char *add_processor(struct command *command, const struct machine *machine,
				 const struct vm_config *config)
{
	bool kvm = machine->kvm && config->clock != VM_CLOCK_INSTRUCTIONS && kvm_works();

	add_words(command, kvm ? "-accel kvm -cpu host" : machine->cpu);
	if (kvm || config->clock == VM_CLOCK_REAL) {
		add_option(command, "-smp", xasprintf("%u", config->cpus ?: 1));
		return "";
	}
	if (config->clock == VM_CLOCK_INSTRUCTIONS) {
		add_words(command, "-icount shift=0,sleep=off -rtc clock=vm");
		return "";
	}
	/* 4 ns an instruction is about QEMU's speed, so a busy second costs a second. */
	add_words(command, "-icount shift=2,sleep=off -rtc clock=vm");
	return machine->virtual_clock_args;
}

/* In the value of one of QEMU's options, a comma is written twice. */
static void add_disk(struct command *command, const char *path)
{
	struct strbuf value = {};

	strbuf_puts(&value, "if=none,id=disk,format=raw,file.driver=file,file.filename=");
	for (; *path; path++)
		strbuf_add(&value, *path == ',' ? ",," : path, 1 + (*path == ','));
	add_option(command, "-drive", strbuf_detach(&value));
	add_words(command, "-device virtio-blk-pci,drive=disk");
}

bool vm_is_display(const char *text)
{
	const char *number = str_has_prefix(text, "vnc:") ? text + strlen("vnc:") : "";

	return str_eq(text, "window") || str_eq(text, "vnc") || str_eq(text, "none") ||
	       (*number && strlen(number) <= 4 && !number[strspn(number, "0123456789")]);
}

/* VNC wants a width that is a multiple of 16. */
static void add_display(struct command *command, const char *display)
{
	if (display)
		add_words(
			command,
			"-device virtio-gpu-pci,xres=416,yres=848 -device virtio-keyboard-pci -device virtio-tablet-pci");
	add_words(command,
		  str_eq(display, "window") ? "-display gtk,show-menubar=off" : "-display none");
	if (display && str_has_prefix(display, "vnc"))
		add_option(command, "-vnc", xasprintf("127.0.0.1%s", strchr(display, ':') ?: ":0"));
}

static void build_command(struct command *command, const struct machine *machine,
			  const struct qemu *qemu)
{
	const struct vm_config *config = qemu->config;
	/* While it is unpacked, the initramfs is in memory twice. */
	size_t memory = (config->memory_mib ?: VM_DEFAULT_MEMORY_MIB) +
			3 * (qemu->initramfs_size >> 20);
	const char *processor_args;

	add_words(command, machine->qemu);
	add_words(command, "-nodefaults -no-user-config -no-reboot -serial stdio");
	add_words(command, machine->options);
	processor_args = add_processor(command, machine, config);
	add_option(command, "-m", xasprintf("%zu", memory));
	add_option(
		command, "-object",
		xasprintf(
			"memory-backend-file,id=channel,share=on,size=%u,mem-path=/proc/self/fd/%d",
			CHANNEL_SIZE, qemu->channel_fd));
	add_words(command, "-device ivshmem-plain,memdev=channel,addr=" CHANNEL_PCI_SLOT);
	if (config->disk)
		add_disk(command, config->disk);
	add_display(command, config->display);
	add_option(command, "-kernel", xstrdup(qemu->image));
	add_option(command, "-initrd", xasprintf("/proc/self/fd/%d", qemu->initramfs_fd));
	add_option(command, "-append",
		   xasprintf(ARGS_REPORT " " ARGS_QUICK " %s %s %s", machine->kernel_args,
			     processor_args, config->kernel_args ?: ""));
	add(command, NULL);
}

static __noreturn void exec_qemu(const struct qemu *qemu, const char *program, char **argv,
				 int console, pid_t parent)
{
	/* This, and no signal handler, is what covers every way that we can die. */
	if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent)
		_exit(127);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
	dup2(console, STDOUT_FILENO);
	dup2(console, STDERR_FILENO);
	fcntl(qemu->initramfs_fd, F_SETFD, 0);
	fcntl(qemu->channel_fd, F_SETFD, 0);
	execv(program, argv);
	perror(program);
	_exit(127);
}

static int spawn(struct qemu *qemu, const char *program, char **argv)
{
	pid_t parent = getpid();
	int console[2];
	int ret = 0;

	if (pipe2(console, O_CLOEXEC))
		return -errno;
	qemu->pid = fork();
	if (!qemu->pid)
		exec_qemu(qemu, program, argv, console[1], parent);
	if (qemu->pid < 0) {
		ret = -errno;
		close(console[0]);
	}
	close(console[1]);
	qemu->console_fd = console[0];
	return ret;
}

int qemu_start(struct qemu *qemu, struct error *err)
{
	const struct machine *machine = machine_for(qemu->image);
	char *program = find_program(machine->qemu);
	struct command command = {};
	int ret;

	if (!program)
		return error_set(err, -ENOENT,
				 "%s is not in PATH: install it (Debian's %s), or use --sim",
				 machine->qemu, machine->package);
	build_command(&command, machine, qemu);
	ret = spawn(qemu, program, command.argv);
	while (command.argc)
		free(command.argv[--command.argc]);
	free(command.argv);
	free(program);
	return ret ? error_set(err, ret, "cannot start QEMU: %s", strerror(-ret)) : 0;
}

int qemu_stop(struct qemu *qemu)
{
	int status = 0;

	kill(qemu->pid, SIGKILL);
	TEMP_FAILURE_RETRY(waitpid(qemu->pid, &status, 0));
	return status;
}
