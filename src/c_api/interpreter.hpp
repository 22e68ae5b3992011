// A hawk_t: what a host has set up for parsing, and the program that it parsed last.
#pragma once

#include <array>
#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "c_api/callbacks.hpp"
#include "c_api/errors.hpp"
#include "hawk.h"
#include "loader/module_file.hpp"
#include "support/interrupt.hpp"
#include "vm/program.hpp"

namespace hawk::api {

// The zeroed bytes that a host asks to have kept with an object.
class Extension {
 public:
  Extension(hawk_mmgr_t& allocator, std::size_t size);
  Extension(const Extension&) = delete;
  Extension& operator=(const Extension&) = delete;
  ~Extension();

  [[nodiscard]] void* bytes() const { return bytes_; }

 private:
  hawk_mmgr_t& allocator_;
  void* bytes_ = nullptr;
};

// The open contexts of an interpreter. A signal handler may halt them while threads open and close
// others, so the list only grows and its seats are reused.
class OpenContexts {
 public:
  struct Seat {
    std::atomic<Interrupt*> interrupt{nullptr};
    hawk_rtx_t* context = nullptr;
    Seat* next = nullptr;
    Seat* next_vacant = nullptr;
  };

  OpenContexts() = default;
  OpenContexts(const OpenContexts&) = delete;
  OpenContexts& operator=(const OpenContexts&) = delete;
  ~OpenContexts();

  Seat& enter(hawk_rtx_t& context, Interrupt& interrupt);
  void leave(Seat& seat) noexcept;
  void halt_all() noexcept;
  [[nodiscard]] Seat* first() const { return first_; }

 private:
  std::atomic<Seat*> first_{nullptr};
  std::atomic<int> halters_{0};
  std::mutex mutex_;  // for entering and leaving
  Seat* vacant_ = nullptr;
};

// Ids from the first on are the host's globals, and from the second on indices into the program's.
inline constexpr int first_host_global = 1 << 8;
inline constexpr int first_program_global = 1 << 24;

}  // namespace hawk::api

struct hawk_t {  // NOLINT(readability-identifier-naming)
  explicit hawk_t(hawk_mmgr_t* mmgr = nullptr, std::size_t extension_size = 0,
                  hawk_cmgr_t* cmgr = nullptr)
      : allocator(mmgr != nullptr ? *mmgr : *hawk_get_sys_mmgr()),
        extension(allocator, extension_size),
        script_encoding(cmgr) {}

  // Runs `work`. If that throws, sets the error and gives `failed`.
  template <typename Result, typename Work>
  Result guard(Result failed, Work work) noexcept {
    try {
      return work();
    } catch (...) {
      const std::lock_guard lock(error_mutex);
      error.set_from_exception(HAWK_EOTHER);
      return failed;
    }
  }

  [[nodiscard]] hawk_oow_t& limit(hawk_opt_t option) {
    return limits.at(option - HAWK_OPT_RTX_STACK_LIMIT);
  }

  hawk_mmgr_t& allocator;
  hawk::api::Extension extension;
  hawk_cmgr_t* script_encoding;

  std::mutex error_mutex;  // contexts on several threads may fail at once
  hawk::api::LastError error;

  int traits = HAWK_MODERN;
  hawk_bitmask_t log_mask = HAWK_LOG_ALL_LEVELS | HAWK_LOG_ALL_TYPES;
  std::string include_folders;
  hawk::loader::ModuleSearch module_search;
  std::array<hawk_oow_t, HAWK_OPT_DEPTH_REX_MATCH - HAWK_OPT_RTX_STACK_LIMIT + 1> limits{};

  std::vector<std::string> globals;  // by id; one that was deleted is empty
  std::map<std::string, std::shared_ptr<const hawk_fnc_t>, std::less<>> functions;

  hawk::api::Callbacks<hawk_ecb_t> callbacks;
  std::atomic<bool> halted{false};
  hawk::api::OpenContexts contexts;

  // Last, because a module's `unload` may use all of the above.
  std::shared_ptr<const hawk::vm::Library> library;  // kept, so that each module loads once
  std::shared_ptr<const hawk::vm::Program> program;
};
