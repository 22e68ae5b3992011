# input: customers.tsv sales.tsv
# Reads its files with getline, and works out each order's weekday.
function weekday(date,    part, y, m) {
    split(date, part, "-")
    y = part[1]; m = part[2] + 0
    if (m < 3) { m += 12; y-- }
    return (part[3] + int(13 * (m + 1) / 5) + y + int(y / 4) - int(y / 100) + int(y / 400)) % 7
}
BEGIN {
    split("Sat Sun Mon Tue Wed Thu Fri", day)
    while ((getline line < ARGV[1]) > 0) { split(line, field, "\t"); home[field[1]] = field[3] }
    while (++rows <= 600000 && (getline line < ARGV[2]) > 0) {
        split(line, field, "\t")
        where = !(field[4] in home) ? "unknown" : home[field[4]] == field[3] ? "home" : "away"
        spent[day[weekday(field[2]) + 1] " " where] += field[6] * field[7]
    }
    for (key in spent) printf "%s %.2f\n", key, spent[key]
}
