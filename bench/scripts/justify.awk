# input: prose.txt
# Fills paragraphs and pads each line to the full width.
function spaces(count,    text) { while (count-- > 0) text = text " "; return text }
function flush(justify,    i, line, spare, gap) {
    spare = width - size
    for (i = 1; i < held; i++) {
        gap = justify ? int(spare / (held - i)) : 1
        spare -= gap
        line = line word[i] spaces(gap)
    }
    if (held) print line word[held]
    held = size = 0
}
BEGIN { width = 72 }
NR > 300000 { exit }
{
    for (i = 1; i <= NF; i++) {
        if (size + held + length($i) > width) flush(1)
        word[++held] = $i
        size += length($i)
    }
    if (/\?$/) { flush(0); print "" }
}
END { flush(0) }
