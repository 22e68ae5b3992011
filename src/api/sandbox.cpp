#include "api/sandbox.hpp"

#include <algorithm>
#include <string>

#include "text/quoted.hpp"
#include "vm/globals.hpp"

namespace hawk::api {
namespace {

bool lists(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::find(names, name) != names.end();
}

}  // namespace

void Sandbox::check(Deny way, std::string_view action, std::string_view subject) const {
  if (!denies(options_.deny, way)) return;
  throw ops::Fault(ErrorCode::Denied, "the sandbox does not allow " + std::string(action) + " " +
                                          text::quoted(subject));
}

// A command must not see more of the environment than the script does.
io::CommandOptions Sandbox::checked(std::string_view command, io::CommandOptions options) {
  check(Deny::Commands, "running", command);
  if (!options.environment && (options_.environment || denies(options_.deny, Deny::Environment))) {
    options.environment = environment();
  }
  return options;
}

std::unique_ptr<io::Stream> Sandbox::open_standard(io::StandardStream which) {
  return inner_.open_standard(which);
}

std::unique_ptr<io::Stream> Sandbox::open_file(std::string_view name, io::FileMode mode) {
  if (mode != io::FileMode::Read) {
    if (!lists(options_.output_files, name)) check(Deny::FileWrites, "writing", name);
  } else if ((options_.operands_assign && vm::assigned_name(name)) ||
             !lists(options_.arguments, name)) {
    check(Deny::FileReads, "reading", name);
  }
  return inner_.open_file(name, mode);
}

std::unique_ptr<io::Stream> Sandbox::start_command(std::string_view command, io::CommandMode mode,
                                                   const io::CommandOptions& options,
                                                   std::pmr::memory_resource* memory) {
  return inner_.start_command(command, mode, checked(command, options), memory);
}

int Sandbox::run_command(std::string_view command, const io::CommandOptions& options) {
  return inner_.run_command(command, checked(command, options));
}

io::Environment Sandbox::environment() {
  if (options_.environment) return *options_.environment;
  return denies(options_.deny, Deny::Environment) ? io::Environment() : inner_.environment();
}

std::vector<std::string> Sandbox::command_line() {
  if (options_.command_line.empty()) return inner_.command_line();
  return {options_.command_line.begin(), options_.command_line.end()};
}

std::unique_ptr<io::Replacement> Sandbox::replace_file(std::string_view name,
                                                       io::Symlinks symlinks) {
  check(Deny::FileWrites, "writing", name);
  return inner_.replace_file(name, symlinks);
}

std::unique_ptr<io::Stream> Sandbox::open_socket(std::string_view name,
                                                 const io::Timeouts& timeouts) {
  check(Deny::Network, "the socket", name);
  return inner_.open_socket(name, timeouts);
}

}  // namespace hawk::api
