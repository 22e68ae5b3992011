# input: customers.tsv
# A data compiler: checks a list of names, and writes C tables for it. These are a pool of strings,
# a hash table with chains, and a trie of the cities.

function hash(s,  h, i, n)
{
  h = 5381
  n = length(s)
  for (i = 1; i <= n; i++)
    h = (h * 33 + ord[substr(s, i, 1)]) % 16777213
  return h
}

function identifier(s)
{
  s = toupper(s)
  gsub(/[^A-Z0-9]/, "_", s)
  return s ~ /^[0-9]/ ? "_" s : s
}

function intern(s)
{
  if (!(s in pool_offset))
    {
      pool_offset[s] = pool_size + 0
      pool[++pool_count] = s
      pool_size += length(s) + 1
    }
  return pool_offset[s]
}

function trie_add(s,  node, i, c)
{
  node = 0
  for (i = 1; i <= length(s); i++)
    {
      c = tolower(substr(s, i, 1))
      if (!((node, c) in edge))
        {
          edge[node, c] = ++nodes
          labels[node] = labels[node] c
        }
      node = edge[node, c]
    }
  weight[node]++
}

function trie_write(node, depth,  i, n, letters)
{
  n = split(labels[node], letters, "")
  printf "%" (2 + depth) "s{ %d, \"%s\" },\n", "", weight[node], labels[node]
  for (i = 1; i <= n; i++)
    trie_write(edge[node, letters[i]], depth + 1)
}

function emit(item)
{
  if (length(line) + length(item) > 76)
    end_line()
  line = line " " item ","
}

function end_line()
{
  print " " line
  line = ""
}

BEGIN {
  FS = "\t"
  BUCKETS = 65521
  for (i = 32; i < 127; i++)
    ord[sprintf("%c", i)] = i
}

/^#/ || NF == 0 { next }

NF != 3 || $1 !~ /^C[0-9]+$/ || $2 !~ /^[A-Z][a-z]+( [A-Z][a-z]+)*$/ {
  printf "%s:%d: malformed entry\n", FILENAME, FNR
  exit 1
}

{
  split($2, part, " ")
  entry[++entries, "code"] = substr($1, 2) + 0
  entry[entries, "first"] = intern(part[1])
  entry[entries, "last"] = intern(part[2])
  entry[entries, "city"] = intern($3)
  symbol = identifier($2)
  while (symbol in defined)
    symbol = symbol "_"
  defined[symbol] = entries
  printf "#define ID_%-32s 0x%06X\n", symbol, entries
  bucket = hash($2) % BUCKETS
  chain[entries] = bucket in head ? head[bucket] : 0
  head[bucket] = entries
  trie_add($3)
}

END {
  print "static const char pool[] = {"
  for (i = 1; i <= pool_count; i++)
    {
      for (j = 1; j <= length(pool[i]); j++)
        emit(sprintf("0x%02x", ord[substr(pool[i], j, 1)]))
      emit(0)
    }
  end_line()
  print "};\nstatic const struct entry entries[] = {"
  for (i = 1; i <= entries; i++)
    printf "  { %6d, %7d, %7d, %5d, %6d },\n", entry[i, "code"], entry[i, "first"],
      entry[i, "last"], entry[i, "city"], chain[i]
  print "};\nstatic const int buckets[] = {"
  for (i = 0; i < BUCKETS; i++)
    emit(i in head ? head[i] : 0)
  end_line()
  print "};\nstatic const struct node cities[] = {"
  trie_write(0, 0)
  print "};"
}
