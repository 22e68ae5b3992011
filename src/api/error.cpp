// The public Error, which wraps the engine's.
#include <utility>

#include "api/access.hpp"

namespace hawk {
namespace {

Place place_of(const std::optional<vm::Location>& location) {
  return location ? Place{location->file, location->line, location->column} : Place{};
}

}  // namespace

detail::ErrorData::ErrorData(vm::Error original) : error(std::move(original)) {
  summary = error.location ? vm::place_of(*error.location) + ": " + error.message : error.message;
  for (const vm::StackEntry& entry : error.stack) {
    frames.push_back({entry.function, place_of(entry.called_at)});
  }
}

Error::Error(std::string_view message, ErrorCode code, std::string_view hint)
    : Error(detail::Access::error(vm::Error(std::string(message), {}, std::string(hint), code))) {}

Error::Error(std::shared_ptr<const detail::ErrorData> data) noexcept : data_(std::move(data)) {}

Error::~Error() = default;

const char* Error::what() const noexcept { return data_->summary.c_str(); }
ErrorCode Error::code() const noexcept { return data_->error.code; }
std::string_view Error::message() const noexcept { return data_->error.message; }
Place Error::place() const noexcept { return place_of(data_->error.location); }
std::span<const StackFrame> Error::stack() const noexcept { return data_->frames; }
std::string Error::report(bool colour) const { return data_->error.report(colour); }

void api::rethrow_for_host() {
  try {
    throw vm::current_error();
  } catch (vm::Error& error) {
    throw Access::error(std::move(error));
  }
}

}  // namespace hawk
