# input: sales.tsv
# Writes batches of sales as JSON, parses each again by recursive descent, and flattens it into
# paths and values.

function die(what) { printf "expected %s at <%s>\n", what, substr(rest, 1, 20); exit 1 }

function advance() {
  sub(/^[ \t\r\n]+/, "", rest)
  if (rest == "") return token = ""
  if (match(rest, /^"([^"\\]|\\.)*"/) || match(rest, /^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?/) ||
      match(rest, /^(true|false|null)/))
    token = substr(rest, 1, RLENGTH)
  else
    token = substr(rest, 1, 1)
  rest = substr(rest, length(token) + 1)
  return token
}

function unquote(s,   out, at, c) {
  s = substr(s, 2, length(s) - 2)
  while ((at = index(s, "\\")) > 0) {
    c = substr(s, at + 1, 1)
    out = out substr(s, 1, at - 1) (c in ESCAPED ? ESCAPED[c] : c)
    s = substr(s, at + 2)
  }
  return out s
}

function parse_array(path, into,   n) {
  if (advance() != "]")
    for (;;) {
      parse_value(path "[" n++ "]", into)
      if (advance() == "]") break
      if (token != ",") die(", or ]")
      advance()
    }
  into[path ".length"] = n + 0
}

function parse_object(path, into,   key) {
  if (advance() == "}") return
  for (;;) {
    if (token !~ /^"/) die("a key")
    key = unquote(token)
    if (advance() != ":") die(":")
    advance()
    parse_value(path "." key, into)
    if (advance() == "}") return
    if (token != ",") die(", or }")
    advance()
  }
}

function parse_value(path, into) {
  if (token == "{") parse_object(path, into)
  else if (token == "[") parse_array(path, into)
  else if (token ~ /^"/) into[path] = unquote(token)
  else if (token ~ /^(-?[0-9]|true|false|null)/) into[path] = token
  else die("a value")
}

function flush(   doc, i, item, sum, tags) {
  rest = "{\"sales\": [" batch "\n]}"
  batch = ""
  advance()
  parse_value("", doc)
  for (i = 0; i < doc[".sales.length"]; i++) {
    item = ".sales[" i "]"
    if (doc[item ".paid"] == "true") sum += doc[item ".order.units"] * doc[item ".order.price"]
    tags += doc[item ".tags.length"]
  }
  printf "%d sales, %d tags, %.2f paid, last %s\n", i, tags, sum, doc[item ".note"]
}

BEGIN { FS = "\t"; ESCAPED["n"] = "\n"; ESCAPED["t"] = "\t" }
{
  tags = $8
  gsub(/ /, "\", \"", tags)
  batch = batch (batch == "" ? "" : ",") sprintf("\n  {\"id\": %d, \"date\": \"%s\", \"city\": \"%s\", \"paid\": %s,\n" \
    "   \"order\": {\"units\": %d, \"price\": %s}, \"tags\": [\"%s\"], \"note\": \"\\\"%s\\\"\\tfor %s\"}",
    $1, $2, $3, $6 % 3 ? "true" : "false", $6, $7, tags, $5, $4)
}
NR % 20 == 0 { flush() }
NR == 30000 { exit }
