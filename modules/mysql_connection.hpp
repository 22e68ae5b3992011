// One connection of mysql::, from its options to its loss.
//
// The connector's own reconnection is kept off, because it forgets autocommit and can hide that a
// transaction has gone. Every exchange with the server goes through Connection::talk(), which
// reconnects beforehand and notes the session's state afterwards.
#pragma once

#include <errmsg.h>
#include <fcntl.h>
#include <mysql.h>
#include <poll.h>

#include <csignal>
#include <map>
#include <optional>

#include "support.hpp"

namespace hawk::modules::mysql {

// Holds back the SIGPIPE of a write to a dead server, on this thread alone.
class QuietPipes {
 public:
  QuietPipes() {
    sigemptyset(&pipe_);
    sigaddset(&pipe_, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &pipe_, &before_);
  }
  QuietPipes(const QuietPipes&) = delete;
  QuietPipes& operator=(const QuietPipes&) = delete;
  ~QuietPipes() {
    if (sigismember(&before_, SIGPIPE) != 0) return;
    sigset_t pending;
    for (int taken = 0; sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE) == 1;) {
      sigwait(&pipe_, &taken);
    }
    pthread_sigmask(SIG_UNBLOCK, &pipe_, nullptr);
  }

 private:
  sigset_t pipe_{};
  sigset_t before_{};
};

// The connector sets SIGPIPE to be ignored when it starts, which is for the host to decide.
inline bool start_connector() {
  struct sigaction before{};
  sigaction(SIGPIPE, nullptr, &before);
  const bool started = mysql_library_init(0, nullptr, nullptr) == 0;
  sigaction(SIGPIPE, &before, nullptr);
  return started;
}

template <auto close, typename Object>
void quietly(Object* object) {
  const QuietPipes quiet;
  close(object);
}

using Session = Owned<MYSQL, quietly<mysql_close, MYSQL>>;
using Prepared = Owned<MYSQL_STMT, quietly<mysql_stmt_close, MYSQL_STMT>>;
using Result = Owned<MYSQL_RES, mysql_free_result>;  // a stored one needs no session

inline void check(MYSQL* session, bool succeeded) {
  if (!succeeded) throw Failure{mysql_error(session)};
}

// Takes the next word of a statement, in lower case, skipping blanks and comments.
inline std::string take_word(std::string_view& sql) {
  const auto skip_to = [&](std::size_t at) { sql.remove_prefix(std::min(at, sql.size())); };
  for (;;) {
    skip_to(sql.find_first_not_of(" \t\r\n\f\v"));
    if (sql.starts_with("/*!") || sql.starts_with("/*M!")) {  // the server runs what is in these
      skip_to(sql.find_first_not_of("0123456789", sql.find('!') + 1));
    } else if (sql.starts_with("/*")) {
      skip_to(std::min(sql.find("*/", 2), sql.size()) + 2);
    } else if (sql.starts_with("--") || sql.starts_with('#')) {
      skip_to(sql.find('\n'));
    } else {
      break;
    }
  }
  std::string word;
  for (; !sql.empty() && (sql[0] | ' ') >= 'a' && (sql[0] | ' ') <= 'z'; sql.remove_prefix(1)) {
    word += static_cast<char>(sql[0] | ' ');
  }
  return word;
}

// What the connection needs to know about an exchange.
enum class Errand : std::uint8_t { Other, Ping, Load, EndTransaction };

inline Errand errand_of(std::string_view sql) {
  const std::string first = take_word(sql);
  if (first == "load") return Errand::Load;
  if (first != "commit" && first != "rollback") return Errand::Other;
  std::string next = take_word(sql);
  if (next == "work") next = take_word(sql);
  return next == "to" ? Errand::Other : Errand::EndTransaction;
}

// Neither an unset variable nor a 1 for "yes" must turn it off.
enum class Tls : std::uint8_t { Off = 2, Preferred, Required, Verified };

struct Options {
  // Whoever names an authority expects it to be asked.
  [[nodiscard]] Tls wanted_tls() const {
    return tls.value_or(files.contains(MYSQL_OPT_SSL_CA) ? Tls::Verified : Tls::Preferred);
  }

  std::map<mysql_option, unsigned> timeouts = {};
  std::map<mysql_option, std::string> files = {};
  std::optional<Tls> tls = {};
  bool reconnect = false;
};

struct Address {
  std::string host;
  std::string user;
  std::string password;
  std::string database;
  unsigned port = 0;
  std::string socket;
};

class Connection {
 public:
  Connection() = default;
  explicit Connection(Options chosen) : options(std::move(chosen)) {}

  void connect(const Address& address, bool may_send_files) {
    static const bool started = start_connector();
    if (!started) throw Failure{"cannot start MariaDB Connector/C"};
    may_send_files_ = may_send_files;
    const auto given = [](const std::string& text) {
      return text.empty() ? nullptr : text.c_str();
    };
    const QuietPipes quiet;
    for (Tls tls = options.wanted_tls(); !session_; tls = Tls::Off) {
      Session made = new_session(tls);
      if (mysql_real_connect(made.get(), given(address.host), address.user.c_str(),
                             address.password.c_str(), given(address.database), address.port,
                             given(address.socket), CLIENT_MULTI_RESULTS) != nullptr) {
        accept(made.get());
        session_ = std::move(made);
      } else {
        // An old server may offer only a TLS that is no longer spoken.
        check(made.get(), tls == Tls::Preferred && options.files.empty() &&
                              mysql_errno(made.get()) == CR_SSL_CONNECTION_ERROR);
      }
    }
    note_status();
  }

  [[nodiscard]] bool is_connected() const { return session_ != nullptr; }
  [[nodiscard]] MYSQL* connected() const {
    if (!session_) throw Failure{"the database is not connected"};
    return session_.get();
  }

  // Between exchanges, a server says nothing except goodbye.
  [[nodiscard]] bool is_lost() const {
    pollfd socket{mysql_get_socket(connected()), POLLIN, 0};
    return socket.fd == MARIADB_INVALID_SOCKET || ::poll(&socket, 1, 0) > 0;
  }

  // Calls exchange(session), which throws if it fails.
  template <typename Exchange>
  void talk(Errand errand, Exchange exchange) {
    MYSQL* session = connected();
    const QuietPipes quiet;
    if (options.reconnect) restore(errand);
    // A server may ask for any file in answer to anything, and is heeded only after LOAD.
    allow_files(session, errand == Errand::Load);
    try {
      exchange(session);
    } catch (Failure& failure) {
      if (mysql_get_socket(session) != MARIADB_INVALID_SOCKET) {
        note_status();
        // An error carries no status, and what failed may have begun a transaction first.
        in_transaction_ = in_transaction_ || !autocommit_;
        throw;
      }
      if (errand == Errand::EndTransaction) in_transaction_ = false;
      if (mysql_errno(session) == CR_SSL_CONNECTION_ERROR) {
        failure.message = "Lost connection to server during query (" + failure.message + ")";
      }
      throw;
    }
    note_status();
  }

  Options options;
  // Of the last query.
  Result result;
  std::uint64_t affected_rows = 0;
  std::uint64_t insert_id = 0;

 private:
  static void set_flag(MYSQL* session, mysql_option option, bool on) {
    const my_bool flag = on ? 1 : 0;
    check(session, mysql_options(session, option, &flag) == 0);
  }

  void allow_files(MYSQL* session, bool wanted) const {
    const unsigned allowed = wanted && may_send_files_ ? 1 : 0;
    check(session, mysql_options(session, MYSQL_OPT_LOCAL_INFILE, &allowed) == 0);
  }

  [[nodiscard]] Session new_session(Tls tls) const {
    Session made(mysql_init(nullptr));
    if (!made) throw std::bad_alloc();
    MYSQL* session = made.get();
    check(session, mysql_options(session, MYSQL_SET_CHARSET_NAME, "utf8mb4") == 0);
    for (const auto& [option, seconds] : options.timeouts) {
      check(session, mysql_options(session, option, &seconds) == 0);
    }
    for (const auto& [option, path] : options.files) {
      if (tls == Tls::Off || (option == MYSQL_OPT_SSL_CA && tls != Tls::Verified)) continue;
      check(session, mysql_options(session, option, path.c_str()) == 0);
    }
    // Despite its name, this one only makes the connector take TLS if it is offered.
    set_flag(session, MYSQL_OPT_SSL_ENFORCE, tls != Tls::Off);
    set_flag(session, MYSQL_OPT_SSL_VERIFY_SERVER_CERT, tls == Tls::Verified);
    allow_files(session, true);
    return made;
  }

  // For each new socket.
  void accept(MYSQL* session) const {
    // A command that inherited it would keep the session, and its locks, alive.
    ::fcntl(mysql_get_socket(session), F_SETFD, FD_CLOEXEC);
    if (options.wanted_tls() >= Tls::Required && mysql_get_ssl_cipher(session) == nullptr) {
      mariadb_cancel(session);
      throw Failure{"TLS is required, but the server does not offer it"};
    }
  }

  [[nodiscard]] bool status(unsigned flag) const { return (session_->server_status & flag) != 0; }
  void note_status() {
    in_transaction_ = status(SERVER_STATUS_IN_TRANS);
    autocommit_ = status(SERVER_STATUS_AUTOCOMMIT);
  }

  // The rest of a lost transaction must not run by itself, so all fails until the script ends it.
  void restore(Errand errand) {
    MYSQL* session = session_.get();
    const bool lost = is_lost();
    const bool is_news = lost && std::exchange(in_transaction_, false);
    if (is_news || (transaction_lost_ && errand != Errand::Ping)) {
      transaction_lost_ = errand != Errand::EndTransaction;
      throw Failure{std::string("the transaction was lost with the connection") +
                    (transaction_lost_ ? "; roll back to go on" : "")};
    }
    if (lost) {
      session->server_status &= ~SERVER_STATUS_IN_TRANS;
      allow_files(session, true);
      set_flag(session, MYSQL_OPT_RECONNECT, true);
      const bool reconnected = mariadb_reconnect(session) == 0;
      set_flag(session, MYSQL_OPT_RECONNECT, false);
      check(session, reconnected);
      accept(session);
      allow_files(session, false);
    }
    if (status(SERVER_STATUS_AUTOCOMMIT) != autocommit_) {
      check(session, mysql_autocommit(session, autocommit_ ? 1 : 0) == 0);
    }
  }

  Session session_;
  bool may_send_files_ = false;
  bool autocommit_ = true;
  bool in_transaction_ = false;
  bool transaction_lost_ = false;
};

}  // namespace hawk::modules::mysql
