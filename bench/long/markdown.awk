# input: prose.txt
# Markdown to HTML. The first rule dresses plain prose up as Markdown.

function escape(s) {
	gsub(/&/, "\\&amp;", s)
	gsub(/</, "\\&lt;", s)
	gsub(/>/, "\\&gt;", s)
	return s
}

function trim(s) { gsub(/^[ \t]+|[ \t]+$/, "", s); return s }

function slug(s) {
	s = tolower(s)
	gsub(/[^a-z0-9]+/, "-", s)
	sub(/-$/, "", s)
	return s (used[s]++ ? "-" used[s] : "")
}

function inline(s,    out, mark, end, label) {
	while (match(s, /\*\*|[*`[\\]/)) {
		out = out escape(substr(s, 1, RSTART - 1))
		mark = substr(s, RSTART, RLENGTH)
		s = substr(s, RSTART + RLENGTH)
		if (mark == "\\") {
			out = out escape(substr(s, 1, 1))
			s = substr(s, 2)
		} else if (mark == "[" && match(s, /^[^]]*\]\([^)]*\)/)) {
			end = RLENGTH
			label = substr(s, 1, index(s, "]") - 1)
			out = out "<a href=\"" substr(s, length(label) + 3, end - length(label) - 3) "\">" inline(label) "</a>"
			s = substr(s, end + 1)
		} else if (mark in tag && (end = index(s, mark))) {
			label = substr(s, 1, end - 1)
			out = out "<" tag[mark] ">" (mark == "`" ? escape(label) : inline(label)) "</" tag[mark] ">"
			s = substr(s, end + length(mark))
		} else
			out = out mark
	}
	return out escape(s)
}

function close_block() {
	if (text != "") print inline(text)
	if (block != "") print "</" block ">"
	block = text = ""
}

function open_block(name) {
	if (block == name) return
	close_block()
	print "<" (block = name) ">"
}

BEGIN { tag["*"] = "em"; tag["**"] = "strong"; tag["`"] = "code" }

NR > 250000 { exit }
{
	kind = int(NR / 4) % 12
	if (NF > 6) $3 = NR % 2 ? "*" $3 "*" : "**" $3 " & `<" $2 ">`**"
	if (NF > 14) $9 = "[" $9 "](/wiki/" $10 ")"
	if (NR % 48 == 0) $0 = substr("###", 1, NF % 3 + 1) " " $1 " " $2 " ##"
	else if (kind == 2) $0 = "- " $0
	else if (kind == 4) $0 = NR % 4 + 1 ". " $0
	else if (kind == 6) $0 = "> " $0
	else if (kind == 8) $0 = "    " $0
	else if (kind == 10) $0 = "| " $1 " | " $2 " | " $3 " |"
	else if (NR % 7 == 0) $0 = ""
}

/^[ \t]*$/ { close_block(); next }
/^(---+|\*\*\*+)$/ { close_block(); print "<hr>"; next }
/^#+ / {
	close_block()
	match($0, /^#+/)
	level = RLENGTH
	sub(/^#+ +/, ""); sub(/ +#+$/, "")
	printf "<h%d id=\"%s\">%s</h%d>\n", level, slug($0), inline($0), level
	next
}
/^(    |\t)/ { open_block("pre"); sub(/^(    |\t)/, ""); print escape($0); next }
/^ *[-+*] / || /^ *[0-9]+\. / {
	open_block($1 ~ /^[0-9]/ ? "ol" : "ul")
	sub(/^ *[^ ]+ +/, "")
	print "<li>" inline($0) "</li>"
	next
}
/^\|.*\|$/ {
	open_block("table")
	cells = split($0, cell, "|")
	row = ""
	for (i = 2; i < cells; i++) row = row "<td>" inline(trim(cell[i])) "</td>"
	print "<tr>" row "</tr>"
	next
}
{
	open_block(sub(/^> ?/, "") ? "blockquote" : "p")
	text = text (text == "" ? "" : "\n") trim($0)
}
END { close_block() }
