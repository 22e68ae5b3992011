// A library that is loaded when a file first needs it, so that hawk starts as fast, and runs,
// without it. A self-contained command can load nothing, and has the functions linked in.
//
// A struct that derives from Library lists them: `HAWK_IMPORT(inflate);` makes a member `inflate`.
#pragma once

// NOLINTBEGIN(readability-identifier-naming): the names are the libraries'
#ifdef HAWK_SELF_CONTAINED
#define HAWK_IMPORT(name) decltype(&::name) name = &::name
#else
#define HAWK_IMPORT(name) decltype(&::name) name = reinterpret_cast<decltype(&::name)>(find(#name))
#endif
// NOLINTEND(readability-identifier-naming)

namespace hawk::compression {

class Library {
 public:
  // Such as "z" and 1 for libz.so.1. It stays loaded.
  Library(const char* name, int version);

  // Whether it is there, with all its functions.
  [[nodiscard]] bool is_complete() const { return complete_; }

 protected:
  void* find(const char* function);

 private:
  void* handle_ = nullptr;
  bool complete_ = true;
};

// One for the process, or null. It never changes.
template <typename Functions>
const Functions* loaded() {
  static const Functions functions;
  return functions.is_complete() ? &functions : nullptr;
}

}  // namespace hawk::compression
