// The formats of error and log messages: each conversion goes to snprintf by itself, once its size
// letters have told which type to fetch.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <utility>

#include "c_api/errors.hpp"
#include "text/utf8.hpp"

namespace hawk::api {
namespace {

void append_wide(std::string& out, wchar_t code) {
  std::array<char, text::max_encoded_size> bytes{};
  const bool valid = static_cast<char32_t>(code) <= 0x10ffff;
  out.append(bytes.data(), text::encode(bytes.data(), valid ? code : 0xfffd));
}

class Formatter {
 public:
  Formatter(const char* format, va_list arguments) : rest_(format) {
    va_copy(arguments_, arguments);
  }
  Formatter(const Formatter&) = delete;
  Formatter& operator=(const Formatter&) = delete;
  ~Formatter() { va_end(arguments_); }

  std::string run() {
    while (true) {
      out_ += take(std::strcspn(rest_, "%"));
      if (*rest_ == '\0') return std::move(out_);
      const char* start = rest_++;
      // After an unknown conversion, the types of the remaining arguments are unknown too.
      if (!convert()) return out_ + start;
    }
  }

 private:
  std::string_view take(std::size_t size) { return {std::exchange(rest_, rest_ + size), size}; }
  std::string_view take_any(const char* letters) { return take(std::strspn(rest_, letters)); }

  int take_number() {
    if (*rest_ == '*') {
      ++rest_;
      return va_arg(arguments_, int);
    }
    int number = 0;
    for (const char digit : take_any("0123456789")) {
      number = std::min(number * 10 + (digit - '0'), 1 << 20);
    }
    return number;
  }

  bool convert() {
    flags_ = take_any("-+ #0");
    width_ = take_number();
    precision_ = -1;
    if (*rest_ == '.') {
      ++rest_;
      precision_ = take_number();
    }
    const std::string_view size = take_any("hljztL");
    const bool wide = !size.empty() && size[0] != 'h';
    const char verb = *rest_;
    if (verb == '\0') return false;
    ++rest_;
    if (verb == 'd' || verb == 'i') {
      print({'j', verb}, wide ? va_arg(arguments_, std::intmax_t) : va_arg(arguments_, int));
    } else if (std::strchr("ouxX", verb) != nullptr) {
      const std::uintmax_t mask = size == "hh" ? 0xff : size == "h" ? 0xffff : UINT32_MAX;
      print({'j', verb},
            wide ? va_arg(arguments_, std::uintmax_t) : va_arg(arguments_, unsigned) & mask);
    } else if (std::strchr("aAeEfFgG", verb) != nullptr) {
      print({'L', verb},
            size == "L" ? va_arg(arguments_, long double) : va_arg(arguments_, double));
    } else if (verb == 'p') {
      flags_ = "#";
      print("jx", reinterpret_cast<std::uintptr_t>(va_arg(arguments_, void*)));
    } else if (verb == 'c' || verb == 's') {
      print_text(verb, size == "l");
    } else if (verb == '%') {
      out_ += '%';
    } else {
      return false;
    }
    return true;
  }

  void print_text(char verb, bool wide) {
    std::string text;
    if (verb == 'c') {
      const int code = va_arg(arguments_, int);
      wide ? append_wide(text, code) : text.push_back(static_cast<char>(code));
    } else if (const void* start = va_arg(arguments_, const void*); start == nullptr) {
      text = "(null)";
    } else if (wide) {
      const auto* codes = static_cast<const wchar_t*>(start);
      for (int at = 0; at != precision_ && codes[at] != 0; ++at) append_wide(text, codes[at]);
    } else {
      const auto* bytes = static_cast<const char*>(start);
      text.assign(bytes, precision_ < 0 ? std::strlen(bytes) : strnlen(bytes, precision_));
    }
    precision_ = -1;
    print("s", text.c_str());
  }

  template <typename Argument>
  void print(const std::string& conversion, Argument argument) {
    const std::string format = "%" + std::string(flags_) + "*.*" + conversion;
    const int size = std::snprintf(nullptr, 0, format.c_str(), width_, precision_, argument);
    if (size <= 0) return;
    const std::size_t start = out_.size();
    out_.resize(start + size);
    std::snprintf(&out_[start], size + std::size_t{1}, format.c_str(), width_, precision_,
                  argument);
  }

  const char* rest_;
  va_list arguments_;
  std::string out_;
  std::string_view flags_;
  int width_ = 0;
  int precision_ = -1;
};

}  // namespace

std::string format_message(const char* format, va_list arguments) {
  return Formatter(format, arguments).run();
}

}  // namespace hawk::api
