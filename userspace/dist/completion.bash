# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Completion for baton and batond. The words come from the programs' own help.

_baton_options()
{
	"$@" --help 2>/dev/null | grep -oE -- '--[a-z][a-z-]+' | sort -u
}

_baton_commands()
{
	"$1" --help | sed -nE 's/^  ([a-z]+)  .*/\1/p; s/^  (am .*)/\1/p'
}

# The second words of "am start", "pm install" and the like.
_baton_verbs()
{
	"$1" help "$2" 2>/dev/null | sed -nE "s/^(usage:)? *$2 ([a-z][a-z-]*).*/\\2/p"
}

_baton()
{
	local program=${1/#\~/$HOME} word=$2 previous=$3 command=${COMP_WORDS[1]} words=

	if [[ $previous == --kernel ]]; then
		words='6.1 6.12'
	elif [[ $previous == --android ]]; then
		words='13 14 15 16'
	elif [[ $previous == --compare ]]; then
		words=$(compgen -W '13 14 15 16' -P "${word%"${word##*,}"}")
	elif [[ $word == -* && ($program == *batond || $COMP_CWORD == 1) ]]; then
		words=$(_baton_options "$program")
	elif [[ $program == *batond ]]; then
		words=
	elif [[ $word == -* ]]; then
		words=$(_baton_options "$program" "$command")
	elif [[ $COMP_CWORD == 1 ]]; then
		words=$(_baton_commands "$program")
	elif [[ $COMP_CWORD == 2 && $command == help ]]; then
		words="$(_baton_commands "$program") scenarios expect"
	elif [[ $COMP_CWORD == 2 ]]; then
		words=$(_baton_verbs "$program" "$command")
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

# Where no word fits, bash offers file names.
complete -o default -F _baton baton batond
