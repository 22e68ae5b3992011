// How the input is cut into records and fields, as RS, FS, FPAT and FIELDWIDTHS have it by now.
#pragma once

#include <memory_resource>
#include <vector>

#include "hawk/compiler/special_variables.hpp"
#include "ops/regexes.hpp"
#include "records/field_splitter.hpp"
#include "records/record_reader.hpp"

namespace hawk::vm {

class Runtime;

class Separators {
 public:
  explicit Separators(Runtime& runtime);

  [[nodiscard]] const records::RecordSeparator& for_records() const { return records_; }
  records::FieldSeparator for_fields();

  [[nodiscard]] compiler::Special fields_by() const { return fields_by_; }
  // Takes on the choices of a runtime whose variables this one has been given.
  void follow(const Separators& leader);

  // Call after RS was assigned, after FS, FPAT or FIELDWIDTHS was, and after whatever else bears on
  // them. Each tells the record and the main input.
  void choose_records();
  void choose_fields_by(compiler::Special which);
  void update();

 private:
  records::RecordSeparator records_for(const records::FieldSeparator& fields);

  Runtime& runtime_;
  ops::Regexes field_regexes_;  // apart from the program's, so that FS and RS keep their matchers
  ops::Regexes record_regexes_;
  records::RecordSeparator records_;
  bool records_chosen_ = false;                          // RS was assigned, and not to nil
  compiler::Special fields_by_ = compiler::Special::FS;  // whichever was assigned last
  std::pmr::vector<records::FieldWidth> widths_;
};

}  // namespace hawk::vm
