# input: access.log
# Percent-encodes the request of each line, a character at a time.
BEGIN { for (i = 32; i < 127; i++) code[sprintf("%c", i)] = i; FS = "\"" }
NR > 150000 { exit }
{
    out = ""
    for (i = 1; i <= length($2); i++) {
        c = substr($2, i, 1)
        out = out (c ~ /[A-Za-z0-9._~-]/ ? c : sprintf("%%%02X", code[c]))
    }
    print out
}
