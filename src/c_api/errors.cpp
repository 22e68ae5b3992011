#include "c_api/errors.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <utility>

#include "io/error.hpp"
#include "vm/error.hpp"

namespace hawk::api {
namespace {

// By number.
constexpr const char* standard_messages[] = {"no error",
                                             "other error",
                                             "not implemented",
                                             "system error",
                                             "internal error",
                                             "out of memory",
                                             "invalid argument",
                                             "access denied",
                                             "busy",
                                             "operation not permitted",
                                             "not supported",
                                             "no such entry",
                                             "entry exists already",
                                             "input or output failed",
                                             "buffer full",
                                             "encoding error",
                                             "is a directory",
                                             "not a directory",
                                             "try again",
                                             "interrupted",
                                             "broken pipe",
                                             "operation in progress",
                                             "no such handle",
                                             "no child process",
                                             "timed out",
                                             "wrong state",
                                             "syntax error",
                                             "run-time error",
                                             "no such function",
                                             "too few arguments",
                                             "too many arguments",
                                             "division by zero",
                                             "stack overflow"};

// Cuts between characters. The text may be in the buffer already.
void store(std::span<char> buffer, std::string_view text) {
  std::size_t size = std::min(text.size(), buffer.size() - 1);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  if (size > 0) std::memmove(buffer.data(), text.data(), size);
  buffer[size] = '\0';
}

// Such a message ends in "takes at least 2 arguments, not 1", or the like.
bool is_about_too_few(const std::string& message) {
  const std::size_t taken = message.find_first_of("0123456789", message.rfind(" takes "));
  return taken != std::string::npos && std::strtoul(&message[message.rfind(' ')], nullptr, 10) <
                                           std::strtoul(&message[taken], nullptr, 10);
}

}  // namespace

const char* standard_message(hawk_errnum_t number) {
  const auto index = static_cast<unsigned>(number);
  return index < std::size(standard_messages) ? standard_messages[index] : "unknown error";
}

hawk_errnum_t number_for(const vm::Error& error, hawk_errnum_t otherwise) {
  switch (error.code) {
    case ErrorCode::Syntax: return HAWK_ESYNTAX;
    case ErrorCode::NotFound: return HAWK_EFUNNF;
    case ErrorCode::DivisionByZero: return HAWK_EDIVBY0;
    case ErrorCode::Stack: return HAWK_ESTACK;
    case ErrorCode::Memory: return HAWK_ENOMEM;
    case ErrorCode::Halted: return HAWK_EINTR;
    case ErrorCode::TimeLimit: return HAWK_ETMOUT;
    case ErrorCode::OutputLimit: return HAWK_EBUFFULL;
    case ErrorCode::Denied: return HAWK_EPERM;
    case ErrorCode::Io: return HAWK_EIOERR;
    case ErrorCode::ArgumentCount:
      return is_about_too_few(error.message) ? HAWK_EARGTF : HAWK_EARGTM;
    default: return otherwise;
  }
}

hawk_errnum_t number_for_errno(int code) {
  switch (code) {
    case ENOMEM: return HAWK_ENOMEM;
    case EINVAL: return HAWK_EINVAL;
    case EACCES: return HAWK_EACCES;
    case EPERM: return HAWK_EPERM;
    case ENOENT: return HAWK_ENOENT;
    case EISDIR: return HAWK_EISDIR;
    case ENOTDIR: return HAWK_ENOTDIR;
    case EPIPE: return HAWK_EPIPE;
    case EILSEQ: return HAWK_EECERR;
    default: return HAWK_EIOERR;
  }
}

void LastError::set(hawk_errnum_t number, const hawk_loc_t* where) noexcept {
  set(number, standard_message(number), where);
}

void LastError::set(hawk_errnum_t number, std::string_view message,
                    const hawk_loc_t* where) noexcept {
  ++serial_;
  number_ = number;
  store(message_, message);
  location_ = where != nullptr ? *where : hawk_loc_t{};
  if (location_.file != nullptr) {
    store(file_, location_.file);
    location_.file = file_.data();
  }
}

void LastError::set_formatted(hawk_errnum_t number, const hawk_loc_t* where, const char* format,
                              va_list arguments) noexcept {
  try {
    set(number, format_message(format, arguments), where);
  } catch (const std::bad_alloc&) {
    set(number, where);
  }
}

void LastError::set_from_exception(hawk_errnum_t otherwise) noexcept {
  try {
    throw;
  } catch (const vm::Error& error) {
    hawk_loc_t where{};
    if (const auto& at = error.location) {
      where = {at->line, at->column, at->file.empty() ? nullptr : at->file.c_str()};
    }
    // An error that a callback has set comes back through the engine with its place added.
    const bool returning = number_ != HAWK_ENOERR && error.message == message();
    set(returning ? number_ : number_for(error, otherwise), error.message, &where);
  } catch (const NumberedError& error) {
    set(error.number, error.what());
  } catch (const io::Error& error) {
    set(number_for_errno(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    set(HAWK_ENOMEM);
  } catch (const std::length_error&) {
    set(HAWK_ENOMEM);
  } catch (const std::exception& error) {
    set(otherwise, error.what());
  } catch (...) {
    set(HAWK_EOTHER, "a callback threw an exception");
  }
}

void LastError::copy_to(hawk_errnum_t* number, const char** text,
                        hawk_loc_t* where) const noexcept {
  if (number != nullptr) *number = number_;
  if (text != nullptr) *text = message();
  if (where != nullptr) *where = location_;
}

// Without memory, the message itself must do: a format is finished before it replaces that.
const char* LastError::back_up() noexcept {
  if (!backup_) backup_.reset(new (std::nothrow) Message);
  if (!backup_) return message();
  store(*backup_, message());
  return backup_->data();
}

void LastError::copy_to(hawk_errinf_t& out) const noexcept {
  out.num = number_;
  store(out.msg, message());
  out.loc = location_;
}

}  // namespace hawk::api
