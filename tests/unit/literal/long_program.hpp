// 200 dense lines of the kind that people write.
#pragma once

inline constexpr char long_program[] =
    R"awk(# Summarises a web server's log: clients, pages, status codes, sizes and sessions.
function min(a, b) { return a < b ? a : b }
function max(a, b) { return a > b ? a : b }
function trim(text) { sub(/^[ \t]+/, "", text); sub(/[ \t]+$/, "", text); return text }
function repeat(text, count,    result) { while (count-- > 0) result = result text; return result }
function percent(part, whole) { return whole ? sprintf("%5.1f%%", 100 * part / whole) : "  n/a" }
function human(bytes,    units, level) {
  split("B KiB MiB GiB TiB", units, " ")
  for (level = 1; bytes >= 1024 && level < 5; level++) bytes /= 1024
  return level == 1 ? sprintf("%d %s", bytes, units[1]) : sprintf("%.1f %s", bytes, units[level])
}
function commas(number,    digits, result) {
  digits = sprintf("%d", number); result = ""
  while (length(digits) > 3) {
    result = "," substr(digits, length(digits) - 2) result
    digits = substr(digits, 1, length(digits) - 3)
  }
  return digits result
}
function days_from_civil(year, month, day,    era, year_of_era, day_of_year) {
  year -= month <= 2; era = int(year / 400); year_of_era = year - era * 400
  day_of_year = int((153 * (month + (month > 2 ? -3 : 9)) + 2) / 5) + day - 1
  return era * 146097 + year_of_era * 365 + int(year_of_era / 4) - int(year_of_era / 100) + day_of_year - 719468
}
function seconds_of(stamp,    parts, days) {
  if (split(substr(stamp, 2), parts, /[\/:]/) != 6 || !(parts[2] in month_number)) return -1
  days = days_from_civil(parts[3] + 0, month_number[parts[2]], parts[1] + 0)
  return days * 86400 + parts[4] * 3600 + parts[5] * 60 + parts[6]
}
function duration(seconds) {
  if (seconds < 60) return seconds "s"
  else if (seconds < 3600) return int(seconds / 60) "m" sprintf("%02d", seconds % 60) "s"
  return int(seconds / 3600) "h" sprintf("%02d", int(seconds % 3600 / 60)) "m"
}
function hex_value(digits,    i, value) {
  for (i = 1; i <= length(digits); i++)
    value = value * 16 + index("0123456789abcdef", tolower(substr(digits, i, 1))) - 1
  return value
}
function decode(url,    result) {
  gsub(/\+/, " ", url)
  while (match(url, /%[0-9A-Fa-f][0-9A-Fa-f]/)) {
    result = result substr(url, 1, RSTART - 1) sprintf("%c", hex_value(substr(url, RSTART + 1, 2)))
    url = substr(url, RSTART + RLENGTH)
  }
  return result url
}
function normalise(path,    parts, count, kept, depth, i, result) {
  count = split(path, parts, "/"); depth = 0
  for (i = 1; i <= count; i++) {
    if (parts[i] == "" || parts[i] == ".") continue
    if (parts[i] == "..") depth = max(depth - 1, 0); else kept[++depth] = parts[i]
  }
  for (i = 1; i <= depth; i++) result = result "/" kept[i]
  return depth ? result : "/"
}
function kind_of(path,    extension) {
  if (!match(path, /\.[A-Za-z0-9]+$/)) return "page"
  extension = tolower(substr(path, RSTART + 1))
  return extension in kinds ? kinds[extension] : "other"
}
function is_private(address,    octets) {
  if (split(address, octets, ".") != 4) return 0
  return octets[1] == 10 || (octets[1] == 172 && octets[2] >= 16 && octets[2] < 32) ||
         (octets[1] == 192 && octets[2] == 168)
}
function before(table, x, y) { return table[x] != table[y] ? table[x] > table[y] : x < y }
function swap(list, i, j,    held) { held = list[i]; list[i] = list[j]; list[j] = held }
function quicksort(table, keys, low, high,    i, last) {
  if (low >= high) return
  swap(keys, low, int((low + high) / 2)); last = low
  for (i = low + 1; i <= high; i++) if (before(table, keys[i], keys[low])) swap(keys, ++last, i)
  swap(keys, low, last)
  quicksort(table, keys, low, last - 1); quicksort(table, keys, last + 1, high)
}
function ranked(table, keys,    key, count) {
  delete keys
  for (key in table) keys[++count] = key
  quicksort(table, keys, 1, count)
  return count + 0
}
function sift(heap, root, size,    child) {
  while ((child = root * 2) <= size) {
    if (child < size && heap[child] < heap[child + 1]) child++
    if (heap[root] >= heap[child]) break
    swap(heap, root, child); root = child
  }
}
function heapsort(heap, size,    i) {
  for (i = int(size / 2); i >= 1; i--) sift(heap, i, size)
  for (i = size; i > 1; i--) { swap(heap, 1, i); sift(heap, 1, i - 1) }
}
function quantile(sorted, size, share,    place, below) {
  place = 1 + (size - 1) * share; below = int(place)
  return below >= size ? sorted[size] : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below])
}
function heading(title) { printf "\n%s\n%s\n", toupper(title), repeat("-", length(title)) }
function top(title, table, limit,    keys, count, i) {
  heading(title); count = ranked(table, keys)
  for (i = 1; i <= min(count, limit); i++)
    printf "%-28s %8s %s\n", substr(keys[i], 1, 28), commas(table[keys[i]]), percent(table[keys[i]], requests)
  if (count > limit) print "... and", count - limit, "more"
}
function close_session(client,    span) {
  span = last_seen[client] - session_start[client]
  sessions++; session_time += span; longest_session = max(longest_session, span)
  if (session_hits[client] == 1) bounces++
  exits[last_page[client]]++
  delete session_start[client]; delete session_hits[client]
}
function reject(reason) { rejected[reason]++; rejects++ }

BEGIN {
  split("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", month_names)
  for (m = 1; m <= 12; m++) month_number[month_names[m]] = m
  n = split("html=page php=page css=style js=script png=image jpg=image svg=image pdf=document", pairs)
  for (i = 1; i <= n; i++) { split(pairs[i], pair, "="); kinds[pair[1]] = pair[2] }
  classes[2] = "success"; classes[3] = "redirect"; classes[4] = "client error"; classes[5] = "server error"
  if (limit == "") limit = 3
  session_gap = 30 * 60; first_time = 2 ^ 53; bar_width = 40
}

/^[ \t]*(#|$)/ { comments++; next }
NF < 10 { reject("too few fields"); next }
$9 !~ /^[1-5][0-9][0-9]$/ { reject("bad status"); next }
(now = seconds_of($4)) < 0 { reject("bad time"); next }

{
  requests++; client = $1; method = substr($6, 2); status = $9 + 0
  size = $10 == "-" ? 0 : $10 + 0; sizes[requests] = size
  total_bytes += size; squares += size * size
  first_time = min(first_time, now); last_time = max(last_time, now)
  query = ""; path = $7
  if ((mark = index(path, "?")) > 0) { query = substr(path, mark + 1); path = substr(path, 1, mark - 1) }
  path = normalise(decode(path)); kind = kind_of(path)
  by_client[client]++; by_path[path]++; by_method[method]++; by_kind[kind]++
  by_class[int(status / 100) in classes ? classes[int(status / 100)] : "other"]++
  by_hour[int(now % 86400 / 3600)]++; bytes_of[client] += size
  if (is_private(client)) internal++
}

query != "" {
  n = split(query, arguments, /[&;]/)
  for (i = 1; i <= n; i++) {
    equals = index(arguments[i], "=")
    name = equals ? substr(arguments[i], 1, equals - 1) : arguments[i]
    if (name == "q" || name == "search") searches[tolower(trim(decode(substr(arguments[i], equals + 1))))]++
  }
}

status >= 400 {
  failures[status " " path]++
  if (++failed_in_a_row[client] >= 3 && !(client in suspects)) suspects[client] = NR
}
status < 400 { failed_in_a_row[client] = 0 }

kind == "page" && method == "GET" {
  if (client in session_start && now - last_seen[client] > session_gap) close_session(client)
  if (!(client in session_start)) { session_start[client] = now; entries[path]++ }
  else if (last_page[client] != path) steps[last_page[client], path]++
  session_hits[client]++; last_seen[client] = now; last_page[client] = path
}

END {
  if (!requests) { print "no requests"; exit 1 }
  for (client in last_seen) if (client in session_start) close_session(client)
  heapsort(sizes, requests)
  mean = total_bytes / requests; deviation = sqrt(max(squares / requests - mean * mean, 0))

  heading("overview")
  printf "%s requests from %d clients in %s\n", commas(requests), length(by_client), duration(last_time - first_time)
  printf "%s sent, mean %s, deviation %s\n", human(total_bytes), human(mean), human(deviation)
  printf "median %s, 95th percentile %s\n", human(quantile(sizes, requests, 0.5)), human(quantile(sizes, requests, 0.95))
  printf "%s internal, %d rejected, %d comments\n", trim(percent(internal, requests)), rejects, comments
  for (reason in rejected) print " ", reason ":", rejected[reason]

  top("clients", by_client, limit); top("paths", by_path, limit)
  top("methods", by_method, limit); top("kinds", by_kind, limit); top("outcomes", by_class, 5)
  if (length(failures)) top("failures", failures, limit)
  if (length(searches)) top("searches", searches, limit)

  heading("hours")
  for (hour = 0; hour < 24; hour++) if (hour in by_hour) busiest = max(busiest, by_hour[hour])
  for (hour = 0; hour < 24; hour++) {
    if (!(hour in by_hour)) continue
    printf "%02d:00 %6d %s\n", hour, by_hour[hour], repeat("#", int(bar_width * by_hour[hour] / busiest + 0.5))
  }

  if (sessions) {
    heading("sessions")
    printf "%d sessions, mean %s, longest %s\n", sessions, duration(int(session_time / sessions)), duration(longest_session)
    print trim(percent(bounces, sessions)), "saw one page"
    for (step in steps) { split(step, ends, SUBSEP); routes[ends[1] " -> " ends[2]] = steps[step] }
    top("entry pages", entries, limit); top("exit pages", exits, limit); top("routes", routes, limit)
  }

  count = ranked(suspects, order)
  if (count) heading("suspects")
  do { if (count) print order[count], "from line", suspects[order[count]], human(bytes_of[order[count]]) } while (--count > 0)
})awk";
