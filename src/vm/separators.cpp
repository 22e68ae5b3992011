#include "vm/separators.hpp"

#include "ops/convert.hpp"
#include "vm/process_info.hpp"
#include "vm/runtime.hpp"
#include "vm/tables.hpp"

namespace hawk::vm {

Separators::Separators(Runtime& runtime)
    : runtime_(runtime),
      field_regexes_(runtime.context()),
      record_regexes_(runtime.context()),
      widths_(&runtime.heap()) {
  if (runtime.program().summary.traits.crlf) records_ = records::RecordSeparator::crlf();
  if (runtime.options().tables.csv_separator != 0) records_ = records::RecordSeparator::csv();
}

void Separators::follow(const Separators& leader) {
  records_chosen_ = leader.records_chosen_;
  fields_by_ = leader.fields_by_;
  widths_.assign(leader.widths_.begin(), leader.widths_.end());
  update();
}

void Separators::choose_records() {
  records_chosen_ = !runtime_.special(Special::RS).is_nil();
  update();
}

void Separators::choose_fields_by(Special which) {
  if (runtime_.options().tables.csv_separator != 0)
    return runtime_.tables()->warn_of_ignored(which);
  if (which == Special::FIELDWIDTHS) {
    const auto widths = records::parse_field_widths(
        ops::AsText(runtime_.context(), runtime_.special(which)).view());
    runtime_.record().finish_splitting();
    widths_.assign(widths.begin(), widths.end());
  }
  fields_by_ = which;
  if (Value* shown = process_info(runtime_, "FS")) {
    *shown = Value::inlined(compiler::special_variables[index_of(which)].name);
  }
  update();
}

records::FieldSeparator Separators::for_fields() {
  const ops::Context& context = runtime_.context();
  if (fields_by_ == Special::FIELDWIDTHS)
    return records::FieldSeparator::fixed(widths_, context.encoding);
  const ops::AsText source(context, runtime_.special(fields_by_));
  const auto matcher = [&] {
    return &field_regexes_.get_dynamic(*source, context.encoding).matcher;
  };
  if (fields_by_ == Special::FPAT) return records::FieldSeparator::pattern(matcher());
  const Value& records = runtime_.special(Special::RS);
  const bool paragraphs = !records.is_nil() && ops::AsText(context, records)->size() == 0;
  const auto simple = ops::simple_separator(context, *source, context.encoding, paragraphs);
  return simple ? *simple : records::FieldSeparator::regex(matcher(), context.strip_record_blanks);
}

void Separators::update() {
  if (runtime_.options().tables.csv_separator != 0) return;
  runtime_.record().finish_splitting();
  const records::FieldSeparator fields = for_fields();
  runtime_.record().set_separator(fields);
  records_ = records_for(fields);
  if (records::RecordReader* reader = runtime_.input().reader()) reader->set_separator(records_);
}

records::RecordSeparator Separators::records_for(const records::FieldSeparator& fields) {
  const ops::Context& context = runtime_.context();
  const bool crlf = runtime_.program().summary.traits.crlf;
  if (!records_chosen_ && fields.mode == records::FieldSeparator::Mode::Quoted &&
      fields.quoting.doubles_quotes()) {
    return records::RecordSeparator::quoted_lines(fields.quoting.open, crlf);
  }
  const ops::AsText source(context, runtime_.special(Special::RS));
  if (!records_chosen_ || source.view() == "\n") {
    return crlf ? records::RecordSeparator::crlf() : records::RecordSeparator::one_byte('\n');
  }
  if (source->size() == 0) return records::RecordSeparator::paragraph();
  if (source->size() == 1 && source->kind() != Kind::Regex) {
    return records::RecordSeparator::one_byte(source.view()[0]);
  }
  return records::RecordSeparator::regex(
      &record_regexes_.get_dynamic(*source, context.encoding).matcher);
}

}  // namespace hawk::vm
