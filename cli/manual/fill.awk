# Reads the texts of --help (MODE.help), then writes each template NAME.in as NAME, with a line
# @MODE@, @gawk@ or @traits@ replaced by those options in the form that NAME needs.

function read_option(section, line,    parts, option) {
  if (!match(line, /^ +(-[A-Za-z])?(, )?(--[a-z-]+)?(\[=[^]]+\]|[ =][^ ]+)?  +([^ ].*)$/, parts)) {
    print FILENAME ": cannot read the option in: " line > "/dev/stderr"
    exit 1
  }
  option = @{"letter": parts[1], "name": parts[3], "help": parts[5], "optional": parts[4] ~ /^\[/}
  option.value = gensub(/^[[ =]+|\]$/, "", "g", parts[4])
  if (section == "traits") option.value = option.value == "on" ? "on|off" : "off|on"
  options[section][++count[section]] = option
}

# What a value can be: "files", "folders", the words to choose from, or "" for any text.
function completion(option) {
  if (option.value == "FILE") return "files"
  if (option.value ~ /^DIR/) return "folders"
  return option.value ~ /^[a-z]/ ? gensub(/\|/, " ", "g", option.value) : ""
}

function roff(text) {
  return gensub(/-/, "\\\\-", "g", gensub(/\\/, "\\\\e", "g", text))
}

function man_entry(option,    flags, value) {
  if (option.letter) flags = "\\fB" roff(option.letter) "\\fR"
  if (option.name) flags = flags (flags ? ", " : "") "\\fB" roff(option.name) "\\fR"
  value = "\\fI" option.value "\\fR"
  if (option.value) flags = flags (option.optional ? "[=" value "]" : " " value)
  return ".TP\n" flags "\n\\&" roff(option.help)
}

function bash_entry(option,    takes) {
  takes = option.value && !option.optional ? "takes " completion(option) : ""
  return "    " (option.letter ? "[" option.letter "]='" takes "' " : "") \
                (option.name ? "[" option.name "]='" takes "'" : "")
}

function zsh_entry(option,    help, action, rest, entry) {
  help = gensub(/'/, "'\\\\''", "g", gensub(/[][\\:]/, "\\\\&", "g", option.help))
  action = completion(option)
  action = action == "files" ? "_files" : action == "folders" ? "_dir_list" : \
           action ? "(" action ")" : " "
  rest = "[" help "]"
  if (option.value) rest = rest (option.optional ? "::" : ":") "value:" action
  if (option.letter) entry = "'*" option.letter (!option.value ? "" : option.optional ? "-" : "+") rest "' "
  if (option.name) entry = entry "'*" option.name (!option.value ? "" : option.optional ? "=-" : "=") rest "'"
  return "    " entry
}

BEGINFILE {
  name = gensub(/.*\/|\.(help|in)$/, "", "g", FILENAME)
  entry_for = name ~ /\.bash$/ ? bash_entry : name ~ /\.zsh$/ ? zsh_entry : man_entry
}

FILENAME ~ /\.help$/ {
  if (/^In the gawk dialect/) name = "gawk"
  if (/^Traits/) name = "traits"
  if (/^ +-/) read_option(name, $0)
  next
}

match($0, /^@(awk|gawk|traits|sed|cut)@$/, section) {
  for (n = 1; n <= count[section[1]]; n++) print entry_for(options[section[1]][n]) > name
  next
}

{ print gensub(/@version@/, version, "g") > name }
