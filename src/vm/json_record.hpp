// The record as JSON: its members by name, as in @"user.name", and by position, as in $1.
//
// To the instructions, a name is the number of a field far beyond any other. The program's constant
// names come first, in an order that all its runtimes agree on, and the reader has picked those out
// while it checked the record. For anything else, the record is outlined when that is first needed.
// An assignment replaces one piece of the text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "hash/hash.hpp"
#include "json/outline.hpp"
#include "records/json_input.hpp"
#include "records/record_reader.hpp"
#include "vm/record.hpp"

namespace hawk::vm {

class Runtime;

class JsonRecord final : Record::Structure {
 public:
  // Attaches itself to the runtime's record.
  explicit JsonRecord(Runtime& runtime);

  void start_file(records::RecordReader& reader, std::string name);
  // Takes on what another runtime has found. What would add to that throws from now on.
  void follow(const JsonRecord& leader);
  // Warns of what the run has passed over or never found.
  void report();
  // For the next run. Allocates nothing.
  void forget();

  [[nodiscard]] std::uint64_t skipped() const { return findings_->skipped; }

  [[nodiscard]] std::size_t number_of(std::string_view name);
  // The reverse, for a number from Record::first_name on.
  [[nodiscard]] std::string_view name_of(std::size_t number) const;

  // An object as a row of a table, whose columns are the members of the first that is asked for.
  // Nothing for any other record. It lasts until the next call.
  std::optional<std::span<const Value>> as_row();
  [[nodiscard]] std::span<const std::pmr::string> row_names() const { return row_names_; }

 private:
  std::optional<std::size_t> examine(std::string_view text) override;
  Value member(std::size_t number) override;
  void set_member(std::size_t number, const Value& value) override;
  void keep_members(std::size_t count) override;

  Value member_in_outline(std::size_t number);
  Value value_of(const json::Token& token);
  bool outline_record();
  void note_use(std::size_t name, bool found);
  std::uint32_t node_at(std::size_t position);
  void add_member(const json::Outline::Place& place, std::string_view name, const Value& value);
  void append_value(Buffer& out, const Value& value);
  Buffer& start_edit(std::size_t kept);
  void finish_edit(std::size_t resumed);

  Runtime& runtime_;
  Record& record_;
  std::shared_ptr<records::JsonFindings> findings_;
  std::size_t constant_count_ = 0;
  std::pmr::unordered_map<std::pmr::string, std::size_t, KeyHash> indices_;
  std::pmr::vector<std::string_view> names_;  // the constant ones, and then some computed
  std::int64_t computed_in_ = 0;              // the record in which the latest was
  json::Outline outline_;
  json::Outline scratch_;
  json::Scan scan_;                                    // of the outline
  std::pair<std::size_t, std::uint32_t> cursor_ = {};  // the latest position, and its node

  // Whether a name was found, or else only missed. It holds few computed ones.
  std::vector<std::pair<std::string, bool>> uses_;
  std::vector<bool> noted_;  // by constant name: it is among those
  std::pmr::vector<std::pmr::string> row_names_;
  std::pmr::vector<Value> row_;
  std::optional<std::string> left_out_;  // a member that had no column
  bool inexact_ = false;
};

}  // namespace hawk::vm
