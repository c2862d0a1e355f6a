# SPDX-License-Identifier: MIT
#
# usage: awk -f check-links.awk PAGE...
#
# Prints each link of the .rst and .md PAGEs that a forge could not follow, and
# fails if there is one. A link to another site is not looked at.

function complain(where, text)
{
	print where ": " text
	failed = 1
}

# The anchor that a forge gives a heading.
function anchor_of(heading)
{
	heading = tolower(heading)
	gsub(/[^a-z0-9_ -]/, "", heading)
	gsub(/^ +| +$/, "", heading)
	gsub(/ /, "-", heading)
	return heading
}

function has_anchor(page, anchor,    line, above, fenced, found)
{
	while ((getline line <page) > 0) {
		if (page ~ /\.md$/) {
			if (line ~ /^```/)
				fenced = !fenced
			if (!fenced && line ~ /^#+ / && anchor_of(line) == anchor)
				found = 1
		} else if (line ~ /^(===+|---+|~~~+)$/ && anchor_of(above) == anchor) {
			found = 1
		}
		above = line
	}
	close(page)
	return found
}

function exists(path)
{
	gsub(/'/, "'\\''", path)
	return !system("test -e '" path "'")
}

function follow(where, target,    path, anchor, folder)
{
	if (target ~ /^[a-z]+:/)
		return
	path = target
	if (sub(/#.*/, "", path))
		anchor = substr(target, length(path) + 2)
	folder = page
	sub(/[^\/]*$/, "", folder)
	path = path == "" ? page : folder path
	if (!exists(path))
		complain(where, "dead link: there is no " path)
	else if (anchor != "" && (path !~ /\.(rst|md)$/ || !has_anchor(path, anchor)))
		complain(where, "dead link: " path " has no heading #" anchor)
}

# Finds the next @pattern in the paragraph, and leaves it in "found" and its place in "place".
function next_match(pattern,    before)
{
	if (!match(substr(paragraph, offset + 1), pattern))
		return offset = 0
	found = substr(paragraph, offset + RSTART, RLENGTH)
	before = substr(paragraph, 1, offset + RSTART - 1)
	offset += RSTART + RLENGTH - 1
	place = page ":" first_line + gsub(/\n/, "", before)
	gsub(/[ \n]+/, " ", found)
	return 1
}

# `text <target>`_, or `Heading`_ on the same page.
function check_reference(    text, target)
{
	sub(/^`/, "", found)
	sub(/`_$/, "", found)
	text = target = found
	if (!sub(/ ?<[^<]*>$/, "", text))
		return follow(place, "#" anchor_of(text))
	gsub(/.*<|>$/, "", target)
	follow(place, target)
	text = tolower(text)
	if ((page, text) in target_of && target_of[page, text] != target)
		complain(place, "the text '" text "' already links to " target_of[page, text])
	target_of[page, text] = target
}

function check_rst()
{
	while (next_match("``([^`]|`[^`])+``|:(doc|ref):`[^`]+`|`[^`]+`_?")) {
		if (found ~ /^:/)
			complain(place, "a forge cannot follow " found "; write `text <page.rst>`_")
		else if (found ~ /_$/)
			check_reference()
	}
	while (next_match("\\.\\. toctree::"))
		complain(place, "a forge cannot show a toctree; write a list of links")
	while (next_match("\\.\\. (image|figure):: +[^ \n]+")) {
		sub(/.* /, "", found)
		follow(place, found)
	}
}

function check_markdown()
{
	while (next_match("`[^`]+`|\\]\\([^ )]+"))
		if (sub(/^\]\(/, "", found))
			follow(place, found)
}

# A link may be broken across the lines of a paragraph.
function end_paragraph()
{
	if (page ~ /\.md$/)
		check_markdown()
	else
		check_rst()
	paragraph = ""
}

FNR == 1 { end_paragraph(); page = FILENAME; in_code = 0 }
page ~ /\.md$/ && /^```/ { in_code = !in_code; $0 = "" }
in_code || !NF { end_paragraph(); next }
paragraph == "" { first_line = FNR }
{ paragraph = paragraph $0 "\n" }

END {
	end_paragraph()
	exit failed
}
