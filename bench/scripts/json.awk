# input: sales.tsv
# Tab-separated rows to JSON Lines.
function quote(text) {
    gsub(/["\\]/, "\\\\&", text)
    return "\"" text "\""
}
function literal(text) { return text ~ /^-?[0-9]+(\.[0-9]+)?$/ ? text : quote(text) }
BEGIN { FS = "\t"; columns = split("id date city customer item units price note", name, " ") }
NR > 400000 { exit }
{
    line = "{"
    for (i = 1; i <= columns; i++) line = line (i > 1 ? "," : "") quote(name[i]) ":" literal($i)
    print line "}"
}
