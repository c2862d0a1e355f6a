# SPDX-License-Identifier: MIT
#
# Prints FILE=FOLDER for each folder whose headers a file includes. A public
# header <baton/NAME.h> stands for the folder whose NAME.c or NAME.h includes it,
# or else for the one that is called NAME.

function folder_of(path)
{
	sub(/\/[^\/]*$/, "", path)
	return path
}

function use(folder)
{
	if (!seen[FILENAME, folder]++)
		print FILENAME "=" folder
}

function use_public(name)
{
	wanted[FILENAME, name] = 1
	if (FILENAME ~ "^userspace/sdk/[^/]*/" name "\\.[ch]$")
		provider[name] = folder_of(FILENAME)
}

BEGIN {
	for (i = 1; i < ARGC; i++) {
		is_file[ARGV[i]] = 1
		is_folder[folder_of(ARGV[i])] = 1
	}
	split("userspace/sdk userspace/system userspace/tools selftests", roots)
}

/^#include "/ {
	name = substr($2, 2, length($2) - 2)
	roots[0] = folder_of(FILENAME)
	for (i in roots)
		if ((roots[i] "/" name) in is_file)
			use(folder_of(roots[i] "/" name))
}

/^#include <baton\// {
	use_public(substr($2, 8, length($2) - 10))
}

END {
	for (pair in wanted) {
		split(pair, part, SUBSEP)
		if (part[2] in provider)
			print part[1] "=" provider[part[2]]
		else if (("userspace/sdk/" part[2]) in is_folder)
			print part[1] "=userspace/sdk/" part[2]
	}
}
