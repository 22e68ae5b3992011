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
constexpr std::string_view standard_messages =
    "no error\n"
    "other error\n"
    "not implemented\n"
    "system error\n"
    "internal error\n"
    "out of memory\n"
    "invalid argument\n"
    "access denied\n"
    "busy\n"
    "operation not permitted\n"
    "not supported\n"
    "no such entry\n"
    "entry exists already\n"
    "input or output failed\n"
    "buffer full\n"
    "encoding error\n"
    "is a directory\n"
    "not a directory\n"
    "try again\n"
    "interrupted\n"
    "broken pipe\n"
    "operation in progress\n"
    "no such handle\n"
    "no child process\n"
    "timed out\n"
    "wrong state\n"
    "syntax error\n"
    "run-time error\n"
    "no such function\n"
    "too few arguments\n"
    "too many arguments\n"
    "division by zero\n"
    "stack overflow\n";

std::string_view standard_message(hawk_errnum_t number) {
  std::string_view rest = standard_messages;
  for (unsigned line = 0; line != static_cast<unsigned>(number) && !rest.empty(); ++line) {
    rest.remove_prefix(rest.find('\n') + 1);
  }
  return rest.empty() ? "unknown error" : rest.substr(0, rest.find('\n'));
}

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

}  // namespace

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

void LastError::copy_to(hawk_errinf_t& out) const noexcept {
  out.num = number_;
  store(out.msg, message());
  out.loc = location_;
}

}  // namespace hawk::api
