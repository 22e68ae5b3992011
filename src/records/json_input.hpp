// Cuts JSON into records, checks each in full, and notes where the wanted members lie.
//
// As for CSV, list() takes the records that need no care, and stops before the first that does.
// That is for cut(): a blank or bad line, a bracket of the array around the records, another way of
// ending a record, or a member that no record has had. So whatever a user gets to hear of happens
// when its record is reached, wherever the reads have ended and whichever thread has run ahead.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "json/shape.hpp"

namespace hawk::records {

// Thrown on a thread that follows another, for news that only the leader may take in.
struct LeaderNeeded {};

// What the program wants of all its files, and what they have shown so far.
struct JsonFindings {
  // Call before changing anything but the count.
  void claim() const {
    if (is_copy) throw LeaderNeeded();
  }

  std::vector<std::string_view> names;
  std::vector<bool> had;  // by name
  std::uint64_t skipped = 0;
  std::string first_skipped;  // where and why
  bool is_copy = false;
};

struct JsonOptions {
  std::string name;  // of the file, for messages
  json::Lines lines = json::Lines::One;
  bool skip_bad = false;
  std::size_t skipped_lines = 0;
  std::shared_ptr<JsonFindings> findings;
};

class JsonInput {
 public:
  struct Listing {
    std::size_t count = 0;
    std::size_t gap = 0;  // the bytes after each record
    bool ascii = true;
  };
  // What the pending text starts with: a record and its gap, only a gap, or too little to tell.
  struct Cut {
    std::optional<std::size_t> record = {};
    std::size_t gap = 0;
    bool ascii = false;
  };

  static constexpr std::size_t most_listed = 128;

  JsonInput(JsonOptions options, std::pmr::memory_resource* memory, simd::Level level);
  // One that goes on from where `leader` is, for another thread.
  JsonInput(const JsonInput& leader, std::pmr::memory_resource* memory, simd::Level level);

  // Writes the ends of records that start within `reach` bytes.
  Listing list(std::string_view text, std::size_t reach, std::uint32_t* ends);
  // After too little, give the same text with more. Throws InputError for what is not JSON.
  Cut cut(std::string_view text, bool ended);
  // The next text does not go on from the last.
  void jump() { progress_ = {}; }

  // By name, for the record with this place in the list. That of cut() has place 0.
  [[nodiscard]] const json::Token* slots(std::size_t place) const {
    return slots_.data() + place * width_;
  }

  [[nodiscard]] std::uint64_t& lines() { return lines_; }
  [[nodiscard]] JsonFindings& findings() const { return *options_.findings; }
  [[nodiscard]] bool is_by_lines() const { return options_.lines == json::Lines::One; }
  // Whether each line has been a record.
  [[nodiscard]] bool is_dense() const { return dense_; }
  // The first place from `from` on where a record seems to start, or npos.
  std::size_t guess_start(std::string_view text, std::size_t from);

 private:
  // How far the search for the end of a record has come.
  struct Progress {
    std::size_t searched = 0;
    std::size_t tried = 0;  // the size of the text that proved too short
    std::size_t depth = 0;
    bool in_string = false;
    bool escaped = false;
  };

  [[nodiscard]] bool has_news(const json::Token* slots) const;
  [[nodiscard]] std::size_t end_with_gap(std::string_view text, std::size_t end) const;
  Cut cut_line(std::string_view text, bool ended);
  Cut cut_value(std::string_view text, bool ended);
  Cut open_array(std::string_view text, bool ended);
  Cut end_value(std::string_view text, json::Scan scan, bool ended);
  Cut skip_value(std::string_view text, const json::Scan& scan, bool ended);
  std::optional<std::size_t> find_extent(std::string_view text);
  void set_in_array(bool inside);
  Cut accept(std::size_t size, std::size_t gap, bool ascii);
  [[nodiscard]] std::string complaint(std::string_view text, const json::Scan& scan) const;
  void reject(std::string_view text, const json::Scan& scan);

  JsonOptions options_;
  json::Picker picker_;
  std::size_t width_;
  std::pmr::vector<json::Token> slots_;
  std::pmr::vector<std::size_t> awaited_;  // the names that no record has had
  std::optional<std::string> gap_;         // after the latest record, and expected after the next
  std::string margin_ = "\n";              // before a value that starts a line
  Progress progress_;
  std::uint64_t lines_ = 0;
  bool in_array_ = false;
  bool dense_ = true;
  simd::Level level_;
};

}  // namespace hawk::records
