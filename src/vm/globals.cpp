#include "vm/globals.hpp"

#include <algorithm>
#include <string>

#include "ops/convert.hpp"
#include "text/quoted.hpp"
#include "text/unicode.hpp"
#include "value/map.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"
#include "vm/symbol_tables.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

using value::Map;

void initialise_specials(Runtime& runtime) {
  const compiler::Traits& traits = runtime.program().summary.traits;
  const auto set_text = [&](Special which, std::string_view text) -> const Value& {
    return runtime.special(which) = Value::copy_of(runtime.heap(), text);
  };
  set_text(Special::CONVFMT, ops::NumberFormat::initial);
  set_text(Special::OFMT, ops::NumberFormat::initial);
  set_text(Special::FS, " ");
  set_text(Special::RS, "\n");
  set_text(Special::FILENAME, "");
  // A program that assigns one of these means a variable of its own.
  if (!runtime.program().changes(Special::OFILENAME)) set_text(Special::OFILENAME, "");
  if (!runtime.program().changes(Special::SCRIPTNAME)) {
    set_text(Special::SCRIPTNAME, runtime.program().files.empty()
                                      ? ""
                                      : compiler::view(runtime.program().files[0].name));
  }
  runtime.record().set_output_separator(set_text(Special::OFS, " "));
  runtime.output().set_line_end(set_text(Special::ORS, traits.crlf ? "\r\n" : "\n"));
  runtime.context().subscript_separator = set_text(Special::SUBSEP, "\034");
  for (const Special counter : {Special::NR, Special::FNR, Special::RSTART, Special::RLENGTH}) {
    runtime.special(counter) = Value::integer(0);
  }

  runtime.special(Special::ARGC) = Value::count(runtime.options().arguments.size());
  Map& arguments = Map::of(runtime.special(Special::ARGV) = Map::make(runtime.heap()));
  for (const std::string& text : runtime.options().arguments) {
    Value argument =
        Value::copy_of(runtime.heap(), text, runtime.context().fawk ? Kind::String : Kind::Input);
    arguments.at(Value::count(arguments.size())) = std::move(argument);
  }

  if (runtime.program().mentions(Special::ENVIRON)) load_environment(runtime);
  if (runtime.program().mentions(Special::PROCINFO)) load_process_info(runtime);
  if (runtime.program().mentions(Special::FPAT))
    set_text(Special::FPAT, ops::default_field_pattern);
  if (!runtime.program().symbol_tables.empty()) runtime.state<SymbolTables>();
}

void load_environment(Runtime& runtime) {
  if (!runtime.special(Special::ENVIRON).is_nil()) return;
  Map& environment = Map::of(runtime.special(Special::ENVIRON) = Map::make(runtime.heap()));
  for (const std::string_view entry : runtime.host().environment()) {
    const std::size_t equals = entry.find('=');
    if (equals == std::string_view::npos) continue;
    Value text = Value::copy_of(runtime.heap(), entry.substr(equals + 1), Kind::Input);
    environment.at(Value::copy_of(runtime.heap(), entry.substr(0, equals))) = std::move(text);
  }
}

Value global(Runtime& runtime, std::int32_t index) {
  if (index == static_cast<std::int32_t>(Special::NF))
    return ops::from_number(runtime.record().shown_count());
  return runtime.stack().registers()[index].owned(runtime.heap());
}

void set_global(Runtime& runtime, std::int32_t index, Value value) {
  runtime.stack().registers()[index] = std::move(value);
  if (static_cast<std::uint32_t>(index) < compiler::special_count) {
    special_changed(runtime, static_cast<Special>(index));
  }
}

void special_changed(Runtime& runtime, Special which) {
  ops::Context& context = runtime.context();
  const Value& value = runtime.special(which);
  const auto text = [&] { return ops::to_text(context, value); };
  // Nil hands the choice back to the pragma.
  const auto flag = [&](bool ops::Settings::* setting) {
    context.*setting =
        value.is_nil() ? runtime.program().settings.*setting : ops::is_true(context, value);
  };
  switch (which) {
    case Special::CONVFMT:
      runtime.record().text();  // numbers already in fields keep the old format
      context.conversion_format.set(text().text());
      break;
    case Special::OFMT: context.output_format.set(text().text()); break;
    case Special::OFS:
      runtime.record().set_output_separator(text());
      if (runtime.options().tables.csv_output) runtime.tables()->follow_output_separator();
      break;
    case Special::ORS: runtime.output().set_line_end(text()); break;
    case Special::SUBSEP: context.subscript_separator = text(); break;
    case Special::NF: runtime.record().set_count(ops::to_number(context, value)); break;
    case Special::NUMSTRDETECT: flag(&ops::Settings::numeric_input); break;
    case Special::STRIPSTRSPC:
      flag(&ops::Settings::blanks_before_numbers);
      context.update_plain_numbers();
      break;
    case Special::RS:
      if (value.is_unassigned()) runtime.special(which) = text();
      runtime.separators().choose_records();
      break;
    case Special::FS:
    case Special::FPAT:
    case Special::FIELDWIDTHS: runtime.separators().choose_fields_by(which); break;
    case Special::RT:
    case Special::ARGIND: runtime.input().leave_alone(which); break;
    case Special::IGNORECASE:
      flag(&ops::Settings::ignore_case);
      runtime.separators().update();
      break;
    case Special::STRIPRECSPC:
      flag(&ops::Settings::strip_record_blanks);
      runtime.separators().update();
      break;
    default: break;
  }
}

std::optional<std::string_view> assigned_name(std::string_view operand) {
  const auto in_class = [](char byte, text::CharClass which) {
    return byte == '_' || text::is_in_ascii_class(static_cast<unsigned char>(byte), which);
  };
  const auto is_word = [&](std::string_view word) {
    return !word.empty() && in_class(word[0], text::CharClass::Alpha) &&
           std::ranges::all_of(word,
                               [&](char byte) { return in_class(byte, text::CharClass::Alnum); });
  };
  const std::string_view name = operand.substr(0, operand.find('='));
  const QualifiedName parts(name);
  if (name.size() == operand.size() || !is_word(parts.member) ||
      (parts.member != name && !is_word(parts.module))) {
    return std::nullopt;
  }
  return name;
}

void assign(Runtime& runtime, std::string_view assignment) {
  const std::optional<std::string_view> name = assigned_name(assignment);
  if (!name) throw ops::Fault(text::quoted(assignment) + " is not of the form name=value");
  const std::string_view text = assignment.substr(name->size() + 1);
  const std::int32_t index = runtime.program().find_global(without_default_namespace(*name));
  if (index == compiler::missing) return;
  Value value = Value::copy_of(runtime.heap(), unescape(text, runtime.program().summary.dialect),
                               Kind::Input);
  // Only cells have decimal commas: rate=1.125 must not come to mean 1125.
  if ((runtime.options().tables.decimal_comma || runtime.context().locale.point_is_used()) &&
      text.find('.') != std::string_view::npos) {
    if (const auto number = ops::spelled_number(value)) value = ops::from_number(*number);
  }
  set_global(runtime, index, std::move(value));
}

std::string list_globals(Runtime& runtime) {
  std::string list;
  for (std::size_t index = compiler::special_count; index < runtime.program().globals.size();
       ++index) {
    const std::string_view name = runtime.program().texts[runtime.program().globals[index]];
    if (name.empty() || name[0] == compiler::column_mark) continue;
    const Value value = runtime.stack().registers()[index].owned(runtime.heap());
    list += std::string(name) + " = ";
    if (value.is_container() || value.is_nil()) {
      list += ops::describe(value);
    } else {
      list += value.is_text() ? text::quoted(value.text())
                              : ops::AsText(runtime.context(), value).view();
    }
    list += '\n';
  }
  return list;
}

}  // namespace hawk::vm
