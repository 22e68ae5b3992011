// The system log: the C library's, or datagrams in the BSD format to an address.
#include <syslog.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <ctime>
#include <optional>

#include "os/calls.hpp"
#include "sys/environment.hpp"
#include "sys/tables.hpp"
#include "sys/transfer.hpp"

namespace hawk::sys {
namespace {

// The two parts of a priority, as the format has them.
constexpr int severity_bits = 0x007;
constexpr int facility_bits = 0x3f8;

// Not by strftime, whose month names follow the host's locale.
std::string timestamp() {
  const time_t now = std::time(nullptr);
  std::tm date{};
  ::localtime_r(&now, &date);
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.3s %2d %02d:%02d:%02d",
                &"JanFebMarAprMayJunJulAugSepOctNovDec"[date.tm_mon * 3], date.tm_mday,
                date.tm_hour, date.tm_min, date.tm_sec);
  return text.data();
}

class Log final : public vm::ModuleState {
 public:
  explicit Log(vm::Runtime& runtime) : name_(&runtime.context().heap) {}
  ~Log() override { close(); }

  void open_local(std::string_view name, int options, int facility) {
    close();
    name_ = name;
    ::openlog(name_.c_str(), options, facility);  // which keeps the pointer
    local_ = true;
  }

  void open_remote(const Address& address, std::string_view name, int options, int facility) {
    File socket =
        File::adopt(os::make_socket(address.family(), SOCK_DGRAM | os::socket_close_on_exec, 0));
    close();
    name_ = name;
    remote_ = Remote{std::move(socket), address, facility, (options & LOG_PID) != 0};
  }

  void write(Call& call, int priority, const std::pmr::string& text) {
    if (!remote_) return ::syslog(priority, "%s", text.c_str());
    if ((priority & facility_bits) == 0) priority |= remote_->facility;
    follow_time_zone(call.runtime);
    std::pmr::string message(&call.context.heap);
    message.append("<" + std::to_string(priority) + ">" + timestamp() + " ").append(name_);
    if (remote_->shows_pid) message.append("[" + std::to_string(::getpid()) + "]");
    message.append(": ").append(text);
    send(call, remote_->socket, message, &remote_->address);
  }

  void close() {
    if (std::exchange(local_, false)) ::closelog();
    remote_.reset();
  }

 private:
  struct Remote {
    File socket;
    Address address;
    int facility;
    bool shows_pid;
  };

  std::pmr::string name_;
  bool local_ = false;
  std::optional<Remote> remote_;
};

bool remove_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

void open_log(Call& call) {
  const auto whole = call.name(0);
  const int options = call.integer(1);
  const int facility = call.integer(2);
  if ((facility & ~facility_bits) != 0) call.reject(2, "is not a facility");
  std::string_view name = whole;
  Log& log = call.runtime.state<Log>();
  if (remove_prefix(name, "remote://") || remove_prefix(name, "sock://")) {
    const std::size_t slash = name.rfind('/');
    if (slash == std::string_view::npos) call.reject(0, "has no /name after the address");
    log.open_remote(Address::parse(name.substr(0, slash)), name.substr(slash + 1), options,
                    facility);
  } else {
    call.require(Capability::commands);  // the C library has one log for the whole process
    remove_prefix(name, "local://");
    log.open_local(name, options, facility);
  }
}

void write_log(Call& call) {
  const int priority = call.integer(0);
  if ((priority & ~(severity_bits | facility_bits)) != 0) call.reject(0, "is not a priority");
  call.runtime.state<Log>().write(call, priority, call.name(1));
}

void close_log(Call& call) { call.runtime.state<Log>().close(); }

constexpr Native log_natives[] = {
    row<open_log>("openlog", 3, 3, Capability::network),
    row<write_log>("writelog", 2, 2, Capability::network),
    row<close_log>("closelog", 0, 0, Capability::network),
};

#define FACILITY(name) {"LOG_FAC_" #name, LOG_##name}
#define OPTION(name) {"LOG_OPT_" #name, LOG_##name}
#define PRIORITY(name) {"LOG_PRI_" #name, LOG_##name}
constexpr NativeConstant log_constants[] = {
    FACILITY(AUTH),     FACILITY(CRON),   FACILITY(DAEMON), FACILITY(KERN),   FACILITY(LOCAL0),
    FACILITY(LOCAL1),   FACILITY(LOCAL2), FACILITY(LOCAL3), FACILITY(LOCAL4), FACILITY(LOCAL5),
    FACILITY(LOCAL6),   FACILITY(LOCAL7), FACILITY(LPR),    FACILITY(MAIL),   FACILITY(NEWS),
    FACILITY(USER),     FACILITY(UUCP),   OPTION(CONS),     OPTION(NDELAY),   OPTION(NOWAIT),
    OPTION(PID),        PRIORITY(EMERG),  PRIORITY(ALERT),  PRIORITY(CRIT),   PRIORITY(ERR),
    PRIORITY(WARNING),  PRIORITY(NOTICE), PRIORITY(INFO),   PRIORITY(DEBUG),
#ifdef LOG_AUTHPRIV
    FACILITY(AUTHPRIV),
#endif
#ifdef LOG_FTP
    FACILITY(FTP),
#endif
#ifdef LOG_SYSLOG
    FACILITY(SYSLOG),
#endif
};

}  // namespace

constinit const Module log_table{"sys", log_natives, log_constants};

}  // namespace hawk::sys
