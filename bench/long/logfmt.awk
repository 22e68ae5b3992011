# input: access.log
# Rewrites each request as key=value pairs, parses those with their quotes, and checks them
# against a list of rules.

function parse(line, kv,    eq, key, value) {
    split("", kv)
    while (match(line, /[a-z_]+=("[^"]*"|[^ ]*)/)) {
        value = substr(line, RSTART, RLENGTH)
        line = substr(line, RSTART + RLENGTH)
        eq = index(value, "=")
        key = substr(value, 1, eq - 1)
        value = substr(value, eq + 1)
        gsub(/^"|"$/, "", value)
        kv[key] = value
    }
}

function seconds(stamp,    t) {
    split(stamp, t, /[T:Z]/)
    return t[2] * 3600 + t[3] * 60 + t[4]
}

function human(bytes,    unit) {
    for (unit = 1; bytes >= 1024; unit++) bytes /= 1024
    return sprintf("%.1f%s", bytes, substr("BKMGT", unit, 1))
}

function rule(name, key, pattern) {
    rule_name[++rules] = name; rule_key[rules] = key; rule_pattern[rules] = pattern
}

BEGIN {
    rule("server error", "status", "5..")
    rule("asset", "path", ".*\\.(png|css|js)")
    rule("old api", "path", "/api/v[12]/.*")
    rule("robot", "agent", "(curl|wget|python).*")
    rule("write", "method", "POST|PUT|DELETE")
}

NR > 120000 { exit }

{
    split(substr($4, 2), d, "[/:]")
    split($0, quoted, "\"")
    month = (index("JanFebMarAprMayJunJulAugSepOctNovDec", d[2]) + 2) / 3
    parse(sprintf("ts=%s-%02d-%sT%s:%s:%sZ level=%s ip=%s method=%s path=%s status=%d bytes=%d agent=\"%s\"",
                  d[3], month, d[1], d[4], d[5], d[6], $9 >= 500 ? "error" : "info", $1,
                  substr($6, 2), $7, $9, $10, quoted[6]), field)

    for (r = 1; r <= rules; r++)
        if (field[rule_key[r]] ~ ("^(" rule_pattern[r] ")$")) hits[rule_name[r]]++

    route = field["path"]
    gsub(/\/[0-9]+/, "/:id", route)
    if (route !~ /^\/api/) route = "other"
    traffic[field["method"] " " route] += field["bytes"]

    now = seconds(field["ts"])
    if (!(field["ip"] in seen) || now - seen[field["ip"]] > 1800) sessions++
    seen[field["ip"]] = now
    if (field["level"] == "error") print field["ts"], toupper(field["level"]), field["ip"], route
}

END {
    for (name in hits) printf "%-14s %7d\n", name, hits[name]
    for (name in traffic) printf "%-28s %8s\n", name, human(traffic[name])
    print sessions, "sessions"
}
