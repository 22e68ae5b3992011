// The JSON mode of the RecordReader.
#include <algorithm>

#include "records/json_input.hpp"
#include "records/record_reader.hpp"
#include "records/table_text.hpp"

namespace hawk::records {

void RecordReader::read_json(const JsonOptions& options) {
  if (json_ != nullptr) return;
  json_ = std::make_unique<JsonInput>(options, options_.memory, options_.level);
  if (end_ == nullptr) {
    const auto breaks = json_->is_by_lines() ? TableText::Breaks::Any : TableText::Breaks::Kept;
    table_text_ = std::make_unique<TableText>(*stream_, options.name, breaks, options_.memory);
    stream_ = table_text_.get();
  }
  fix_separator({.mode = RecordSeparator::Mode::Json});
}

const json::Token* RecordReader::json_slots(std::string_view record) const {
  const auto taken = static_cast<std::size_t>(next_position_ - positions_.data());
  if (json_ == nullptr || taken == 0) return nullptr;
  const std::size_t begin = taken == 1 ? 0 : next_position_[-2] + terminator_size_;
  const bool is_latest =
      record.data() == stretch_ + begin && record.size() == next_position_[-1] - begin;
  return is_latest ? json_->slots(taken - 1) : nullptr;
}

bool RecordReader::next_json(std::string_view& record) {
  // A record that is longer is not looked at twice.
  constexpr std::size_t longest_listed = std::size_t{256} << 10;
  for (;;) {
    if (skips_comments()) {
      const std::uint64_t before = offset();
      reach_record();
      if (offset() != before) json_->jump();
    }
    const std::size_t reach = prepare_stretch();
    const JsonInput::Listing listed =
        json_->list(pending().substr(0, std::min(longest_listed, options_.max_record_size)), reach,
                    positions_.data());
    last_position_ += listed.count;
    terminator_size_ = listed.gap;
    ascii_ = listed.ascii;
    if (next_buffered(record)) return true;

    const std::string_view text = pending().substr(0, options_.max_record_size);
    const bool is_all = text.size() == pending().size();
    // An empty reader may have no buffer, and so no padding.
    const JsonInput::Cut cut =
        end_ != nullptr ? json_->cut(text, at_end_ && is_all) : JsonInput::Cut();
    if (cut.record) {
      positions_.data()[0] = static_cast<std::uint32_t>(*cut.record);
      ++last_position_;
      terminator_size_ = cut.gap;
      ascii_ = cut.ascii;
      return next_buffered(record);
    }
    terminator_size_ = 0;
    start_ += cut.gap;
    if (cut.gap != 0) continue;
    if (!is_all) refuse_long_record();
    if (at_end_ && !failure_) return false;
    fill();
  }
}

}  // namespace hawk::records
