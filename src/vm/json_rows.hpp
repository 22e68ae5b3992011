// What print writes under --ojson: one item as itself, several as an array, and $0 as the row that
// it stands for.
#pragma once

#include <memory_resource>
#include <string>
#include <string_view>
#include <vector>

#include "json/outline.hpp"
#include "ops/operands.hpp"
#include "records/column_names.hpp"

namespace hawk::vm {

class Runtime;

inline constexpr std::string_view inexact_json_warning =
    "JSON cannot hold NaN, infinity or text that is not UTF-8, so null or U+FFFD was written";

class JsonRows {
 public:
  explicit JsonRows(Runtime& runtime);

  // Those of the current file, or null.
  void name_columns(const records::ColumnNames* columns);
  // Without ORS.
  void append(Buffer& out, ops::Operands items);

  // These three are as in JsonRecord.
  void follow(const JsonRows& leader);
  void report();
  void forget() { inexact_ = false; }

 private:
  void append_item(Buffer& out, const value::Value& item);
  void append_record(Buffer& out);
  bool append_if_json(Buffer& out, const value::Value& text);
  void append_value(Buffer& out, const value::Value& value);

  Runtime& runtime_;
  std::pmr::vector<value::Value> names_;
  json::Outline outline_;
  bool has_header_ = false;
  bool is_follower_ = false;
  bool inexact_ = false;
};

}  // namespace hawk::vm
