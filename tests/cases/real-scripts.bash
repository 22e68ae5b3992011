# Sourced by the cases of real-scripts.cases. Sets $gawk, $mawk and $library to the folders of the
# packages' example programs, installed or unpacked, and fails the case if there are none.
# shellcheck disable=SC2034
for root in "" "$HAWK_SOURCE_DIR/build/awk-examples"; do
  gawk=$root/usr/share/doc/gawk/examples
  mawk=$root/usr/share/doc/mawk/examples
  library=$root/usr/share/awk
  [[ -f $gawk/prog/uniq.awk && -f $mawk/qsort.awk ]] && return
done
echo "The examples of gawk and mawk are missing: run tools/unpack-awk-examples" >&2
exit 1
