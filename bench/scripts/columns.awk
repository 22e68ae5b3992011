# input: sales.tsv
# The least, greatest and mean value of every numeric column.
BEGIN { FS = "\t" }
NR > 600000 { exit }
{
    for (i = 1; i <= NF; i++) {
        if ($i !~ /^[0-9.]+$/) continue
        if (!(i in count) || $i < least[i]) least[i] = $i
        if (!(i in count) || $i > most[i]) most[i] = $i
        count[i]++; sum[i] += $i
    }
}
END { for (i = 1; i <= NF; i++) if (i in count) printf "%d %s %s %.3f\n", i, least[i], most[i], sum[i] / count[i] }
