// The system's Host, with standard streams that the embedder can replace, even between calls.
#pragma once

#include <array>
#include <span>
#include <string_view>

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
        output_limit(options.output_limit) {}

  std::unique_ptr<io::Stream> open_standard(io::StandardStream which) override;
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

  bool input_opened = false;
  bool input_used_up = false;
};

}  // namespace hawk::api
