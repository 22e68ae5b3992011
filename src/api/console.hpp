// The system's Host, with standard streams that the embedder can replace, even between calls.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "api/meter.hpp"
#include "hawk/options.hpp"
#include "os/system_host.hpp"

namespace hawk::api {

class Console final : public os::SystemHost {
 public:
  // Both must outlive it.
  Console(const Interrupt* interrupt, const RuntimeOptions& options)
      : SystemHost(interrupt),
        input(&options.input),
        output(&options.output),
        errors(&options.errors),
        output_limit(options.output_limit) {
    if (options.progress) meter.emplace(*this, options);
  }

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;
  std::unique_ptr<io::Stream> open_file(std::string_view name, io::FileMode mode) override;
  std::optional<io::FileFacts> examine(std::string_view name, io::Look look) override;

  // An empty function stands for the process's own stream.
  const Reader* input;
  const Writer* output;
  const Writer* errors;

  std::size_t output_limit;
  std::size_t written = 0;  // to both streams, in this call from the host

  // What is unread comes first. While the host is pushing, nothing else does.
  struct Pushed {
    bool active = false;
    bool ended = false;
    std::array<std::string_view, 2> unread = {};
  } pushed;

  std::optional<Meter> meter;

  bool input_opened = false;
  bool input_used_up = false;
};

// How many threads may decompress. What the host counts or allocates must stay on its own.
inline std::size_t decompression_threads(const RuntimeOptions& options) {
  return options.memory_limit != 0 || options.allocator.resize != nullptr ? 1 : options.threads;
}

}  // namespace hawk::api
