// The public Error, which wraps the engine's.
#include <new>
#include <utility>

#include "api/access.hpp"

namespace hawk {
namespace {

Place place_of(const std::optional<vm::Location>& location) {
  return location ? Place{location->file, location->line, location->column} : Place{};
}

Error error_saying(std::string_view message, ErrorCode code, std::string_view hint) try {
  return detail::Access::error(vm::Error(std::string(message), {}, std::string(hint), code));
} catch (const std::bad_alloc&) {
  return detail::Access::out_of_memory();
}

}  // namespace

Error detail::Access::error(vm::Error original) noexcept try {
  return Error(std::make_shared<const ErrorData>(std::move(original)));
} catch (const std::bad_alloc&) {
  return out_of_memory();
}

// The message is short enough for a string to hold in itself, and the pointer owns nothing.
Error detail::Access::out_of_memory() noexcept {
  static const ErrorData data(vm::Error("out of memory", {}, {}, ErrorCode::Memory));
  return Error(std::shared_ptr<const ErrorData>(std::shared_ptr<void>(), &data));
}

detail::ErrorData::ErrorData(vm::Error original) : error(std::move(original)) {
  summary = error.location ? vm::place_of(*error.location) + ": " + error.message : error.message;
  for (const vm::StackEntry& entry : error.stack) {
    frames.push_back({entry.function, place_of(entry.called_at)});
  }
}

Error::Error(std::string_view message, ErrorCode code, std::string_view hint)
    : Error(error_saying(message, code, hint)) {}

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
  } catch (const std::bad_alloc&) {
    throw Access::out_of_memory();
  }
}

}  // namespace hawk
