// SPDX-License-Identifier: MIT
/* Runs any command in a guest, for tests and benchmarks. */
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <unistd.h>

#include "base/io.h"
#include "vm/screen.h"

#define EXIT_VM_FAILED 125

static const char usage[] =
	"usage: vm-run [OPTION]... COMMAND [ARGUMENT]...\n"
	"Runs COMMAND as root in " VM_GUEST_WORK
	" of a new guest that has BusyBox and baton.ko.\n"
	"A COMMAND with a slash that names a file on the host is copied in.\n"
	"\n"
	"  --kernel NAME|IMAGE  6.1, 6.12, arm64, or the path of a vmlinux or bzImage\n"
	"  --module FILE        the baton.ko for IMAGE\n"
	"  --append TEXT        more arguments for the kernel\n"
	"  --cpus N, --memory MIB\n"
	"  --clock real|virtual|instructions\n"
	"  --bare               do not load " VM_GUEST_MODULE "\n"
	"  --binder             load Debian's Binder too\n"
	"  --disk IMAGE         a raw image to be /dev/vda; it needs \"make modules-6.1\"\n"
	"  --system             copy in baton, batond and libexec/baton\n"
	"  --screen             and the screen, with sway, foot and fonts\n"
	"  --display HOW        a GPU, a keyboard and a pointer: window, vnc[:N] or none\n"
	"  --add HOST[:GUEST]   copy in a file, a folder, or a program and its libraries\n"
	"  --stdin              give COMMAND our standard input, read to its end first\n"
	"  --terminal           give COMMAND a terminal\n"
	"  --out FOLDER         receives what COMMAND leaves in " VM_GUEST_OUT
	"\n"
	"  --result FILE        receives what COMMAND writes to descriptor 3\n"
	"  --console FILE       receives the kernel's console\n"
	"  --silence SECONDS    this long without output is a hang (60)\n"
	"  --limit SECONDS      the longest that the run may take\n"
	"\n"
	"The exit status is COMMAND's, or 125 if the guest warned, panicked, hung or did not start.\n";

static const struct option options[] = {
	{ "add", required_argument, NULL, 'a' },
	{ "append", required_argument, NULL, 'A' },
	{ "bare", no_argument, NULL, 'b' },
	{ "binder", no_argument, NULL, 'B' },
	{ "clock", required_argument, NULL, 'C' },
	{ "console", required_argument, NULL, 'n' },
	{ "cpus", required_argument, NULL, 'c' },
	{ "disk", required_argument, NULL, 'd' },
	{ "display", required_argument, NULL, 'D' },
	{ "help", no_argument, NULL, 'h' },
	{ "kernel", required_argument, NULL, 'k' },
	{ "limit", required_argument, NULL, 'l' },
	{ "memory", required_argument, NULL, 'm' },
	{ "module", required_argument, NULL, 'M' },
	{ "out", required_argument, NULL, 'o' },
	{ "result", required_argument, NULL, 'r' },
	{ "screen", no_argument, NULL, 'x' },
	{ "silence", required_argument, NULL, 's' },
	{ "stdin", no_argument, NULL, 'i' },
	{ "system", no_argument, NULL, 'S' },
	{ "terminal", no_argument, NULL, 't' },
	{},
};

struct job {
	struct vm_config config;
	char **additions;
	size_t nr_additions;
	bool system;
	bool screen;
	bool input;
	int result_fd;
};

static __noreturn void refuse(const char *text, const char *why)
{
	fprintf(stderr, "vm-run: %s: %s\n", text, why);
	exit(EXIT_VM_FAILED);
}

static unsigned int parse_number(const char *text)
{
	unsigned int number;

	if (!vm_parse_number(text, &number))
		refuse(text, VM_NUMBER_REFUSAL);
	return number;
}

static enum vm_clock parse_clock(const char *text)
{
	if (str_eq(text, "real"))
		return VM_CLOCK_REAL;
	if (str_eq(text, "virtual"))
		return VM_CLOCK_VIRTUAL;
	if (str_eq(text, "instructions"))
		return VM_CLOCK_INSTRUCTIONS;
	refuse(text, "the clocks are real, virtual and instructions");
}

static void parse_option(struct job *job, int option)
{
	struct vm_config *config = &job->config;

	switch (option) {
	case 'a':
		*array_push(job->additions, job->nr_additions) = optarg;
		break;
	case 'A':
		config->kernel_args = optarg;
		break;
	case 'b':
		config->bare = true;
		break;
	case 'B':
		config->binder = true;
		break;
	case 'c':
		config->cpus = parse_number(optarg);
		break;
	case 'C':
		config->clock = parse_clock(optarg);
		break;
	case 'd':
		config->disk = optarg;
		break;
	case 'D':
		if (!vm_is_display(optarg))
			refuse(optarg, VM_DISPLAY_REFUSAL);
		config->display = optarg;
		break;
	case 'h':
		fputs(usage, stdout);
		exit(0);
	case 'i':
		job->input = true;
		break;
	case 'k':
		config->kernel = optarg;
		break;
	case 'l':
		config->limit_s = parse_number(optarg);
		break;
	case 'm':
		config->memory_mib = parse_number(optarg);
		break;
	case 'M':
		config->module = optarg;
		break;
	case 'n':
		config->console_file = optarg;
		break;
	case 'o':
		config->out_folder = optarg;
		break;
	case 'r':
		job->result_fd = open(optarg,
				      O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC,
				      0666);
		if (job->result_fd < 0)
			refuse(optarg, strerror(errno));
		break;
	case 's':
		config->silence_s = parse_number(optarg);
		break;
	case 'S':
		job->system = true;
		break;
	case 't':
		config->terminal = true;
		break;
	case 'x':
		job->screen = true;
		break;
	default:
		exit(EXIT_VM_FAILED);
	}
}

static int output(void *context, enum vm_stream stream, const void *data,
		  size_t len)
{
	const struct job *job = context;
	int fd = stream == VM_RESULT ? job->result_fd : (int)stream;

	return fd < 0 ? 0 : write_all(fd, data, len);
}

static int run(struct vm *vm, const struct job *job, char **argv,
	       struct error *err)
{
	int ret = job->system ? vm_add_system(vm, err) : 0;
	char *program = NULL;

	if (!ret && job->screen)
		ret = vm_add_screen(vm, job->config.display, err);
	for (size_t i = 0; !ret && i < job->nr_additions; i++)
		ret = vm_add_named(vm, job->additions[i], err);
	if (!ret && job->input)
		ret = vm_take_stdin(vm, err);
	if (!ret && strchr(argv[0], '/') && !access(argv[0], X_OK)) {
		program = xasprintf(VM_GUEST_WORK "/%s", basename(argv[0]));
		ret = vm_add_path(vm, program, argv[0], err);
		argv[0] = program;
	}
	ret = ret ?: vm_run(vm, (const char *const *)argv, err);
	free(program);
	return ret;
}

int main(int argc, char **argv)
{
	struct job job = { .config = { .output = output, .context = &job },
			   .result_fd = -1 };
	struct error err;
	struct vm *vm;
	int ret;

	while ((ret = getopt_long(argc, argv, "+", options, NULL)) != -1)
		parse_option(&job, ret);
	if (optind == argc)
		refuse("no command", "try --help");
	vm = vm_new(&job.config, &err);
	ret = vm ? run(vm, &job, argv + optind, &err) : -ENOENT;
	if (ret < 0)
		vm_print_failure(vm, &err);
	vm_free(vm);
	free(job.additions);
	return ret < 0 ? EXIT_VM_FAILED : ret;
}
