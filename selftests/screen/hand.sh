# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# For tests that sit in front of a guest with a display. They run in order, each
# from where the one before left it. Pictures go to build/screenshots.

build=$PWD/build
display=$((100 + $$ % 5000))

# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

# boot_until TEXT COMMAND...: leaves the guest running, once it has printed TEXT.
boot_until()
{
	text=$1
	shift
	: >"$scratch/guest"
	"$@" </dev/null >"$scratch/guest" 2>&1 &
	guest=$!
	trap 'kill "$guest"; cp "$scratch/guest" "$build/test/${0##*/}.guest"; rm -rf "$scratch"' EXIT
	until grep -q "$text" "$scratch/guest"; do
		kill -0 "$guest" || fail "the guest has ended: $(cat "$scratch/guest")"
		sleep 0.2
	done
}

hand()
{
	"$build/selftests/screen/hand" "$display" "$@"
}

has_colour()
{
	[ "$(hand pixel "$1" "$2")" = "$3" ]
}

picture()
{
	mkdir -p "$build/screenshots"
	hand picture "$build/screenshots/$1.png"
}

# sees X Y RRGGBB
sees()
{
	end=$(($(date +%s) + ${patience:-60}))
	until has_colour "$@"; do
		[ "$(date +%s)" -lt "$end" ] || {
			picture failure
			fail "$1,$2 is $(hand pixel "$1" "$2"), not $3: see build/screenshots/failure.png"
		}
		sleep 0.3
	done
}
