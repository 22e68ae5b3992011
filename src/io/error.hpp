// How the I/O layer fails. what() is a plain sentence that names the file or the command.
#pragma once

#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

namespace hawk::io {

class Error : public std::runtime_error {
 public:
  Error(const std::string& message, int code) : std::runtime_error(message), code_(code) {}

  // An errno value.
  [[nodiscard]] int code() const { return code_; }

 private:
  int code_;
};

// Input could not be opened or read, for which getline returns -1. A read may also throw a plain
// Error, from the output that is flushed before it waits; that one is a failed write.
class InputError : public Error {
 public:
  using Error::Error;
};

// Compressed input is cut short or corrupt, or there is nothing to decode it with.
class Undecodable : public InputError {
 public:
  using InputError::InputError;
};

// A socket was closed before its peer had all the output, for which close() gives -1.
class Undelivered : public Error {
 public:
  using Error::Error;
};

// Thrown by an input that the host fills piece by piece, when it has nothing for now.
struct InputPending {};

// Runs steps that must all be tried, and keeps the first Error or lack of memory for the end.
class FirstError {
 public:
  template <class Step>
  void attempt(const Step& step) {
    try {
      step();
    } catch (const Error&) {
      if (!error_) error_ = std::current_exception();
    } catch (const std::bad_alloc&) {
      if (!error_) error_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::exception_ptr error_;
};

// Such as: cannot open 'log': No such file or directory. `subject` comes from text::quoted(), or is
// a phrase such as "standard output".
[[nodiscard]] std::string describe_failure(std::string_view action, std::string_view subject,
                                           int code);

}  // namespace hawk::io
