// The special variables: their first values, and what follows when one is assigned.
#include <string>

#include "ops/convert.hpp"
#include "value/map.hpp"
#include "vm/runtime.hpp"
#include "vm/symbol_tables.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

using value::Map;

void Runtime::initialise_specials() {
  const compiler::Traits& traits = program_->summary.traits;
  const auto set_text = [&](Special which, std::string_view text) -> const Value& {
    return special(which) = Value::copy_of(heap_, text);
  };
  set_text(Special::CONVFMT, ops::NumberFormat::initial);
  set_text(Special::OFMT, ops::NumberFormat::initial);
  set_text(Special::FS, " ");
  set_text(Special::RS, "\n");
  set_text(Special::FILENAME, "");
  // A program that assigns one of these means a variable of its own.
  if (!program_->changes(Special::OFILENAME)) set_text(Special::OFILENAME, "");
  if (!program_->changes(Special::SCRIPTNAME)) {
    set_text(Special::SCRIPTNAME,
             program_->files.empty() ? "" : compiler::view(program_->files[0].name));
  }
  record_.set_output_separator(set_text(Special::OFS, " "));
  line_end_ = set_text(Special::ORS, traits.crlf ? "\r\n" : "\n");
  context_.subscript_separator = set_text(Special::SUBSEP, "\034");
  if (traits.crlf) record_separator_ = io::RecordSeparator::crlf();
  for (const Special counter : {Special::NR, Special::FNR, Special::RSTART, Special::RLENGTH}) {
    special(counter) = Value::integer(0);
  }

  special(Special::ARGC) = Value::count(options_.arguments.size());
  Map& arguments = Map::of(special(Special::ARGV) = Map::make(heap_));
  for (const std::string& text : options_.arguments) {
    Value argument = Value::copy_of(heap_, text, context_.fawk ? Kind::String : Kind::Input);
    arguments.at(Value::count(arguments.size())) = std::move(argument);
  }

  if (program_->mentions(Special::ENVIRON)) load_environment();
  if (program_->mentions(Special::PROCINFO)) load_process_info();
  if (program_->mentions(Special::FPAT)) set_text(Special::FPAT, ops::default_field_pattern);
  if (context_.gawk) {
    keeps_terminator_ = program_->mentions(Special::RT);
    keeps_operand_index_ = true;
  }
  if (keeps_operand_index_) special(Special::ARGIND) = Value::integer(0);
  if (!program_->symbol_tables.empty()) state<SymbolTables>();
}

void Runtime::load_environment() {
  if (!special(Special::ENVIRON).is_nil()) return;
  Map& environment = Map::of(special(Special::ENVIRON) = Map::make(heap_));
  for (const std::string_view entry : host_.environment()) {
    const std::size_t equals = entry.find('=');
    if (equals == std::string_view::npos) continue;
    Value text = Value::copy_of(heap_, entry.substr(equals + 1), Kind::Input);
    environment.at(Value::copy_of(heap_, entry.substr(0, equals))) = std::move(text);
  }
}

Value Runtime::global(std::int32_t index) {
  if (index == static_cast<std::int32_t>(Special::NF))
    return ops::from_number(record_.shown_count());
  return stack_.registers()[index].owned(heap_);
}

void Runtime::set_global(std::int32_t index, Value value) {
  stack_.registers()[index] = std::move(value);
  if (static_cast<std::uint32_t>(index) < compiler::special_count) {
    special_changed(static_cast<Special>(index));
  }
}

void Runtime::special_changed(Special which) {
  const Value& value = special(which);
  const auto text = [&] { return ops::to_text(context_, value); };
  // Nil hands the choice back to the pragma.
  const auto flag = [&](bool ops::Settings::* setting) {
    context_.*setting =
        value.is_nil() ? program_->settings.*setting : ops::is_true(context_, value);
  };
  switch (which) {
    case Special::CONVFMT:
      record_.text();  // numbers already in fields keep the old format
      context_.conversion_format.set(text().text());
      break;
    case Special::OFMT: context_.output_format.set(text().text()); break;
    case Special::OFS:
      record_.set_output_separator(text());
      if (csv_output_ != nullptr) tables_->follow_output_separator();
      break;
    case Special::ORS: line_end_ = text(); break;
    case Special::SUBSEP: context_.subscript_separator = text(); break;
    case Special::NF: record_.set_count(ops::to_number(context_, value)); break;
    case Special::NUMSTRDETECT: flag(&ops::Settings::numeric_input); break;
    case Special::STRIPSTRSPC:
      flag(&ops::Settings::blanks_before_numbers);
      context_.update_plain_numbers();
      break;
    case Special::RS:
      if (value.is_unassigned()) special(which) = text();
      record_separator_set_ = !value.is_nil();
      update_separators();
      break;
    case Special::FS:
    case Special::FPAT:
    case Special::FIELDWIDTHS: choose_fields_by(which); break;
    case Special::RT: keeps_terminator_ &= context_.gawk; break;
    case Special::ARGIND: keeps_operand_index_ &= context_.gawk; break;
    case Special::IGNORECASE:
      flag(&ops::Settings::ignore_case);
      update_separators();
      break;
    case Special::STRIPRECSPC:
      flag(&ops::Settings::strip_record_blanks);
      update_separators();
      break;
    default: break;
  }
}

void Runtime::choose_fields_by(Special which) {
  if (options_.tables.csv_separator != 0) return tables_->warn_of_ignored(which);
  if (which == Special::FIELDWIDTHS) {
    const auto widths = io::parse_field_widths(ops::AsText(context_, special(which)).view());
    record_.finish_splitting();
    field_widths_.assign(widths.begin(), widths.end());
  }
  fields_by_ = which;
  if (Value* shown = process_info("FS")) {
    *shown = Value::inlined(compiler::special_variables[index_of(which)].name);
  }
  update_separators();
}

io::FieldSeparator Runtime::field_separator() {
  if (fields_by_ == Special::FIELDWIDTHS) {
    return io::FieldSeparator::fixed(field_widths_, context_.encoding);
  }
  const ops::AsText source(context_, special(fields_by_));
  const auto matcher = [&] {
    return &field_regexes_.get_dynamic(*source, context_.encoding).matcher;
  };
  if (fields_by_ == Special::FPAT) return io::FieldSeparator::pattern(matcher());
  const Value& records = special(Special::RS);
  const bool paragraphs = !records.is_nil() && ops::AsText(context_, records)->size() == 0;
  const auto simple = ops::simple_separator(context_, *source, context_.encoding, paragraphs);
  return simple ? *simple : io::FieldSeparator::regex(matcher(), context_.strip_record_blanks);
}

void Runtime::update_separators() {
  if (options_.tables.csv_separator != 0) return;
  record_.finish_splitting();
  const io::FieldSeparator fields = field_separator();
  record_.set_separator(fields);
  record_separator_ = record_separator_for(fields);
  if (input_ != nullptr) input_->set_separator(record_separator_);
}

io::RecordSeparator Runtime::record_separator_for(const io::FieldSeparator& fields) {
  const bool crlf = program_->summary.traits.crlf;
  if (!record_separator_set_ && fields.mode == io::FieldSeparator::Mode::Quoted &&
      fields.quoting.doubles_quotes()) {
    return io::RecordSeparator::quoted_lines(fields.quoting.open, crlf);
  }
  const ops::AsText source(context_, special(Special::RS));
  if (!record_separator_set_ || source.view() == "\n") {
    return crlf ? io::RecordSeparator::crlf() : io::RecordSeparator::one_byte('\n');
  }
  if (source->size() == 0) return io::RecordSeparator::paragraph();
  if (source->size() == 1 && source->kind() != Kind::Regex) {
    return io::RecordSeparator::one_byte(source.view()[0]);
  }
  return io::RecordSeparator::regex(
      &record_regexes_.get_dynamic(*source, context_.encoding).matcher);
}

io::CommandOptions Runtime::command_options() {
  io::CommandOptions options;
  const Value& closing = special(Special::PIPECLOEXEC);
  options.standard_descriptors_only =
      closing.is_nil() ? program_->summary.traits.pipecloexec : ops::is_true(context_, closing);
  if (!special(Special::ENVIRON).is_map()) return options;
  io::Environment& entries = options.environment.emplace();
  Map::of(special(Special::ENVIRON)).for_each([&](const Value& name, const Value& text) {
    entries.emplace_back(ops::AsText(context_, name).view())
        .append("=")
        .append(ops::AsText(context_, text).view());
  });
  return options;
}

}  // namespace hawk::vm
