# input: access.log
# A web server report: totals, status classes, busiest hours and the top paths.
function unit(bytes) {
    if (bytes >= 1048576) return sprintf("%.1f MiB", bytes / 1048576)
    return bytes >= 1024 ? sprintf("%.1f KiB", bytes / 1024) : bytes " B"
}
function browser(agent) {
    if (agent ~ /Firefox/) return "firefox"
    if (agent ~ /iPhone|Android/) return "mobile"
    return agent ~ /^curl/ ? "tool" : "other"
}
function top(counts, limit,    key, best, taken, rank) {
    for (rank = 1; rank <= limit; rank++) {
        best = ""
        for (key in counts) {
            if (key in taken) continue
            if (best == "" || counts[key] > counts[best] || (counts[key] == counts[best] && key < best))
                best = key
        }
        taken[best] = 1
        printf "%2d. %-30s %d\n", rank, best, counts[best]
    }
}
NF < 12 { malformed++; next }
{
    split($0, quoted, "\"")
    split(substr($4, 2), stamp, ":")
    method = substr($6, 2)
    path = $7
    sub(/\/[0-9]+$/, "/ID", path)
    requests++; bytes += $10
    by_class[substr($9, 1, 1) "xx"]++
    by_hour[stamp[2]] += $10
    by_method[method]++
    by_browser[browser(quoted[6])]++
    by_path[path]++
    if ($9 >= 500 && method != "GET") failures[$1]++
}
END {
    print requests, "requests,", unit(bytes), malformed + 0, "malformed"
    for (class in by_class) printf "%s %5.1f%%\n", class, 100 * by_class[class] / requests
    for (hour in by_hour) print hour, unit(by_hour[hour])
    for (name in by_browser) print name, by_browser[name]
    top(by_method, 4); top(by_path, 5); top(failures, 5)
}
