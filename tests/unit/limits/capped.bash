# What the cases in this folder share.

# capped ARGUMENT...: runs hawk in 1 GiB of address space and 256 KiB of stack. Shows the message of
# a refusal without its place, and the status of any other failure, such as a signal.
capped() {
  (ulimit -v 1048576 -s 256 && exec hawk "$@") 2> errors
  local status=$?
  if ((status > 0 && status < 5)); then
    echo "refused: $(sed -E '1!d; s/.*(error|line [0-9]+|^sed): //' errors)"
  elif ((status != 0)); then
    echo "status $status"
  fi
}

# run [DIALECT]: deparses, compiles and runs the program in the file p.
run() { capped --dialect="${1:-hawk}" -d /dev/null -f p; }

# try PROGRAM [DIALECT]
try() { printf '%s\n' "$1" > p && run "$2"; }

try_sed() { printf '%s\n' "$1" > p && capped --sed -f p; }

# everywhere FUNCTIONS STATEMENTS [DIALECT...]: shows the r that the statements leave, once if the
# dialects agree on it. By default they are all four.
everywhere() {
  local dialect dialects=("${@:3}") start
  for dialect in ${dialects[@]:-hawk posix qse fawk}; do
    start='function fawk_print(v) { print v } BEGIN { main() }'
    [[ $dialect == fawk ]] && start=
    try "$1 function main(args) { $2; fawk_print(r); } $start" "$dialect"
  done | uniq
}

# repeat TEXT COUNT
repeat() {
  local format=${1//\\/\\\\}
  printf -- "${format//%/%%}%.0s" $(seq "$2")
}

# numbered TEXT COUNT: the same, with 1, 2... in place of each #.
numbered() {
  seq -s ' ' "$2" | LC_ALL=C sed -z "s/\([0-9]*\)[ \n]/$(sed 's/[\/&]/\\&/g; s/#/\\1/g' <<< "$1")/g"
}
