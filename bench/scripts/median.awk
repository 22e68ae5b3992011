# input: sales.tsv
# Percentiles of a column, by a heapsort of the fields as they were read.
function sift(a, root, last,    child, held) {
    while ((child = 2 * root) <= last) {
        if (child < last && a[child + 1] > a[child]) child++
        if (a[root] >= a[child]) return
        held = a[root]; a[root] = a[child]; a[child] = held
        root = child
    }
}
BEGIN { FS = "\t" }
{ price[++n] = $7 }
n == 200000 { exit }
END {
    for (i = int(n / 2); i >= 1; i--) sift(price, i, n)
    for (i = n; i > 1; i--) { held = price[1]; price[1] = price[i]; price[i] = held; sift(price, 1, i - 1) }
    print price[int(n * 0.5)], price[int(n * 0.9)], price[int(n * 0.99)]
}
