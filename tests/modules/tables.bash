# calls FIRST OTHER: prints a call of each function in the tables of modules/, with its fewest
# arguments. The first is FIRST, a reference is the variable `out`, and the rest are OTHER.
calls() {
  hawk -v first="$1" -v other="$2" '
    /^constexpr Function<State> functions/, /^};/ {
      if (!match($0, /^ *\{"[^"]*", [0-9]/)) next
      split($0, part, "\"")
      module = FILENAME
      gsub(/.*\/|\.cpp/, "", module)
      arguments = ""
      for (i = 1; i <= substr(part[3], 2) + 0; i++)
        arguments = i == 1 ? first : arguments ", " (substr(part[4], i, 1) == "r" ? "out" : other)
      print module "::" part[2] "(" arguments ")"
    }' "$HAWK_SOURCE_DIR"/modules/*.cpp
}
