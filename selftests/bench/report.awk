# SPDX-License-Identifier: MIT
#
# Turns the benchmarks' rows into tables and JSON. A row is one of:
#
#	CASE UNIT BATON BINDER SOCKET LIMIT REACHED	the last two are of BATON / BINDER
#	CASE UNIT VALUE <= LIMIT			or >=
#
# The first kind goes to the file named by the variable "compared", the second
# to that named by "figures". With "tap" set, each row is a test instead,
# and one of the first kind may be 5% over what has been reached.

function verdict(met)
{
	if (tap)
		print (met ? "ok" : "not ok"), ++tests, "-", $0
	return met ? "met" : "MISSED"
}

function append(list, fields)
{
	return list (list ? "," : "") \
		sprintf("\n  {\"case\": \"%s\", \"unit\": \"%s\", %s}", $1, $2, fields)
}

BEGIN {
	compared_format = "%-20s %-13s %9s %9s %9s %13s %7s %s\n"
	figure_format = "%-34s %-14s %12s %14s %s\n"
}

NF == 7 {
	met = $3 / $4 <= (tap ? 1.05 * $7 : $6) && $3 < $5
	compared_table = compared_table sprintf(compared_format, $1, $2, $3, $4, $5,
		sprintf("%.3f", $3 / $4), $6, verdict(met))
	compared_json = append(compared_json,
		"\"baton\": " $3 ", \"binder\": " $4 ", \"socket\": " $5)
	next
}

NF == 5 && $4 ~ /^[<>]=$/ {
	met = $4 == "<=" ? $3 <= $5 : $3 >= $5
	figure_table = figure_table sprintf(figure_format, $1, $2, $3, $4 " " $5, verdict(met))
	figure_json = append(figure_json,
		"\"value\": " $3 ", \"" ($4 == "<=" ? "at_most" : "at_least") "\": " $5)
	next
}

{
	print FILENAME ":" FNR ": not a row: " $0 >"/dev/stderr"
	malformed = 1
}

END {
	if (malformed)
		exit 1
	if (tap) {
		print "1.." tests
		exit
	}
	printf "\n" compared_format "%s\n", "case", "unit", "baton", "binder", "socket",
		"baton/binder", "at most", "", compared_table
	printf figure_format "%s\n", "case", "unit", "value", "target", "", figure_table
	print "Without KVM these are figures of an emulator, not times on real hardware."
	print "[" compared_json "\n]" >compared
	print "[" figure_json "\n]" >figures
	print "Written to " compared " and " figures "."
}
