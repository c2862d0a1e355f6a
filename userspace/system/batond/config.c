// SPDX-License-Identifier: MIT
#include "batond/config.h"

#include <getopt.h>
#include <stdio.h>

#include "ams/record/host.h"
#include "base/suggest.h"
#include "base/text.h"
#include "package/registry.h"
#include "release/trait.h"

#define DEFAULT_STATE_DIR "/var/lib/baton"
#define DEFAULT_FILE "/etc/baton/batond.conf"
#define MAX_FILE_SIZE (1U << 20)
#define MAX_SECONDS 1000000
#define BLANKS " \t"
#define NO_BREAK_SPACE "\u00a0"

static const char usage[] =
	"Usage: batond [OPTION]...\n"
	"The activity manager. It starts the zygote and the launcher, and serves apps and\n"
	"shell commands over /dev/baton until it gets SIGTERM. Run it as root.\n"
	"\n"
	"  --state DIR      keep packages, recent tasks and apps' data in DIR\n"
	"                   (default: " DEFAULT_STATE_DIR ")\n"
	"  --volatile       keep nothing: start fresh, and remove apps' data at the end\n"
	"  --config FILE    read FILE at the start and on SIGHUP (default, but not with\n"
	"                   --volatile: " DEFAULT_FILE ")\n"
	"  --check          only check the options and the file, and print what they say\n"
	"  --daemon         go into the background once the launcher is in front\n"
	"  --lifeline FD    write a zero byte to the socket FD when ready, or else the\n"
	"                   error, and end when the other side closes it\n"
	"  --help           show this text\n"
	"  --version        show the version\n"
	"\n"
	"These may also stand in the file, as \"kiosk = PKG\":\n"
	"  --kiosk PKG[/ACTIVITY]  keep this app in front and locked, and show no other\n"
	"  --hang-timeout S        kill an app that has not answered for S seconds, 0 for\n"
	"                          never (default: 10 in a kiosk, otherwise 0)\n"
	"  --freeze-after S        freeze an app that has been cached for S seconds, 0 for\n"
	"                          never (default: 600 as Android 13, otherwise 10)\n"
	"  --android N             behave as Android 13, 14, 15 or 16 (default: 13)\n"
	"  --max-cached N          keep up to N cached processes (default: 32)\n";

/* The first are the file's keys too. */
enum key {
	KEY_KIOSK,
	KEY_HANG_TIMEOUT,
	KEY_FREEZE_AFTER,
	KEY_ANDROID,
	KEY_MAX_CACHED,
	NR_KEYS
};

static const struct option options[] = {
	{ "kiosk", required_argument, NULL, KEY_KIOSK },
	{ "hang-timeout", required_argument, NULL, KEY_HANG_TIMEOUT },
	{ "freeze-after", required_argument, NULL, KEY_FREEZE_AFTER },
	{ "android", required_argument, NULL, KEY_ANDROID },
	{ "max-cached", required_argument, NULL, KEY_MAX_CACHED },
	{ "state", required_argument, NULL, 's' },
	{ "volatile", no_argument, NULL, 'v' },
	{ "config", required_argument, NULL, 'f' },
	{ "check", no_argument, NULL, 'c' },
	{ "daemon", no_argument, NULL, 'd' },
	{ "lifeline", required_argument, NULL, 'l' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{},
};

/* The errors of these go on from the option's name. */
static int parse_number(const char *text, int least, int most, int *number, struct error *err)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end || value < least || value > most)
		return error_set(err, -EINVAL, "takes a number from %d to %d, not \"%s\"", least,
				 most, text);
	*number = (int)value;
	return 0;
}

static int parse_kiosk(struct config *config, const char *text, struct error *err)
{
	const char *slash = strchrnul(text, '/');

	config_release(config);
	config->kiosk = xstrndup(text, slash - text);
	if (*slash)
		config->kiosk_class = xasprintf("%s%s", slash[1] == '.' ? config->kiosk : "",
						slash + 1);
	if (text[0] == '.' || !dotted_name_valid(config->kiosk, false) ||
	    (*slash && (!slash[1] || strpbrk(slash + 1, "/" BLANKS))))
		return error_set(
			err, -EINVAL,
			"takes a package, such as com.example.till or com.example.till/.Menu, not \"%s\"",
			text);
	if (str_eq(config->kiosk, LAUNCHER_PACKAGE))
		return error_set(err, -EINVAL,
				 "takes an installed app, and not the built-in launcher");
	return 0;
}

static int set_key(struct config *config, enum key key, const char *value, struct error *err)
{
	switch (key) {
	case KEY_KIOSK:
		return parse_kiosk(config, value, err);
	case KEY_HANG_TIMEOUT:
		if (parse_number(value, 0, MAX_SECONDS, &config->hang_timeout, err))
			return -EINVAL;
		if (config->hang_timeout && config->hang_timeout < 5)
			return error_set(err, -EINVAL, "takes 0, or 5 seconds or more, not %s",
					 value);
		return 0;
	case KEY_FREEZE_AFTER:
		return parse_number(value, 0, MAX_SECONDS, &config->freeze_after, err);
	case KEY_ANDROID:
		return parse_number(value, FIRST_RELEASE, LAST_RELEASE, &config->release, err);
	default:
		return parse_number(value, 0, 100000, &config->max_cached, err);
	}
}

static char *trim(char *text)
{
	size_t len;

	text += strspn(text, BLANKS);
	for (len = strlen(text); len && strchr(BLANKS, text[len - 1]);)
		text[--len] = '\0';
	return text;
}

static char *unquote(char *text)
{
	size_t len = strlen(text);

	if (len < 2 || !strchr("\"'", text[0]) || text[len - 1] != text[0])
		return text;
	text[len - 1] = '\0';
	return text + 1;
}

static int find_key(const char *name, struct error *err)
{
	struct suggestion suggestion = { .typed = name };

	for (int key = 0; key < NR_KEYS; key++) {
		if (!strcasecmp(name, options[key].name))
			return key;
		suggest_offer(&suggestion, options[key].name);
	}
	if (suggestion.best)
		return error_set(err, -EINVAL, "unknown key \"%s\"; did you mean %s?", name,
				 suggestion.best);
	return error_set(err, -EINVAL, "unknown key \"%s\"; \"batond --help\" lists them", name);
}

/* @lines has the line on which each key was seen. */
static int take_line(struct config *config, char *line, u32 number, u32 *lines, struct error *err)
{
	char *value;
	int key;

	/* As pasted from a web page. */
	for (char *space; (space = strstr(line, NO_BREAK_SPACE));)
		memset(space, ' ', strlen(NO_BREAK_SPACE));
	line = trim(line);
	if (!*line)
		return 0;
	value = strchr(line, '=');
	if (!value)
		return error_set(err, -EINVAL, "\"KEY = VALUE\" is expected, not \"%s\"", line);
	*value++ = '\0';
	key = find_key(trim(line), err);
	if (key < 0)
		return key;
	if (lines[key])
		return error_set(err, -EINVAL, "%s is set on line %u already", options[key].name,
				 lines[key]);
	lines[key] = number;
	if (set_key(config, key, unquote(trim(value)), err))
		return error_prefix(err, -EINVAL, "%s ", options[key].name);
	return 0;
}

static int read_file(struct config *config, const char *path, struct error *err)
{
	struct strbuf bytes = {}, text = {};
	int ret = file_read(path, MAX_FILE_SIZE, &bytes, err) ?:
			  text_decode_as(TEXT_KEEP_BYTES, path, bytes.data, bytes.len, &text, err);
	char *rest = text.data, *line;
	u32 lines[NR_KEYS] = {};

	config->file_is_empty = !ret && !bytes.len;
	for (u32 number = 1; !ret && (line = strsep(&rest, "\n")); number++) {
		*strchrnul(line, '#') = '\0';
		ret = text_check(path, number, line, err);
		if (!ret && take_line(config, line, number, lines, err))
			ret = error_prefix(err, -EINVAL, "%s:%u: ", path, number);
	}
	strbuf_release(&bytes);
	strbuf_release(&text);
	return ret;
}

static __noreturn void bad_usage(const char *text)
{
	if (text)
		fprintf(stderr, "batond: %s\n", text);
	fputs("Try \"batond --help\".\n", stderr);
	exit(EXIT_USAGE);
}

/* The keys wait in @values, since they override the file.  Gives that, if one is named. */
static const char *parse_arguments(struct config *config, int argc, char **argv,
				   const char **values)
{
	const char *file = NULL;
	struct error err;
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, "h", options, NULL)) != -1) {
		switch (option) {
		case 0 ... NR_KEYS - 1:
			values[option] = optarg;
			break;
		case 's':
			config->state_dir = optarg;
			break;
		case 'v':
			config->state_dir = NULL;
			break;
		case 'f':
			file = optarg;
			break;
		case 'c':
			config->only_check = true;
			break;
		case 'd':
			config->background = true;
			break;
		case 'l':
			if (!parse_number(optarg, 3, 1023, &config->lifeline, &err))
				break;
			error_prefix(&err, 0, "--lifeline ");
			bad_usage(err.text);
		case 'h':
			fputs(usage, stdout);
			exit(0);
		case 'V':
			puts("batond (baton) " BATON_VERSION);
			exit(0);
		default:
			bad_usage(NULL);
		}
	}
	if (optind < argc) {
		error_set(&err, 0, "unexpected argument \"%s\"", argv[optind]);
		bad_usage(err.text);
	}
	if (config->background && config->lifeline >= 0)
		bad_usage("--daemon and --lifeline do not go together");
	return file;
}

int config_read(struct config *config, int argc, char **argv, struct error *err)
{
	const char *values[NR_KEYS] = {}, *file;
	int ret = 0;

	*config = (struct config){ .state_dir = DEFAULT_STATE_DIR,
				   .lifeline = -1,
				   .release = FIRST_RELEASE,
				   .max_cached = DEFAULT_MAX_CACHED,
				   .hang_timeout = -1,
				   .freeze_after = -1 };
	file = parse_arguments(config, argc, argv, values);
	if (file || config->state_dir)
		ret = read_file(config, file ?: DEFAULT_FILE, err);
	if (ret == -ENOENT && !file)
		ret = 0;
	for (int key = 0; key < NR_KEYS && !ret; key++) {
		if (values[key] && set_key(config, key, values[key], err))
			ret = error_prefix(err, -EINVAL, "--%s ", options[key].name);
	}
	return ret;
}

void config_print(const struct config *config)
{
	const int numbers[NR_KEYS] = { -1, config->hang_timeout, config->freeze_after,
				       config->release, config->max_cached };

	if (config->kiosk)
		printf("kiosk = %s%s%s\n", config->kiosk, config->kiosk_class ? "/" : "",
		       config->kiosk_class ?: "");
	for (int key = 0; key < NR_KEYS; key++) {
		if (numbers[key] >= 0)
			printf("%s = %d\n", options[key].name, numbers[key]);
	}
}

void config_release(struct config *config)
{
	str_set(&config->kiosk, NULL);
	str_set(&config->kiosk_class, NULL);
}
