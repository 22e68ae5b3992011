// mysql::, on MariaDB Connector/C.
//
// A query or a statement reads its whole answer before it returns. So a connection is never out of
// step with its server, and an answer that breaks off is a failure and not a short result.
#include <mysql.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <deque>
#include <map>
#include <variant>

#include "support.hpp"

namespace hawk::modules {
namespace {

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
bool start_connector() {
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

struct Connection {
  [[nodiscard]] MYSQL* connected() const {
    if (!session) throw Failure{"the database is not connected"};
    return session.get();
  }

  Session session = {};
  std::map<mysql_option, unsigned> options = {};
  // Of the last query.
  Result result = {};
  std::uint64_t affected_rows = 0;
  std::uint64_t insert_id = 0;
};

struct Bytes {
  std::string bytes;
};
using Cell = std::variant<std::monostate, std::int64_t, std::uint64_t, double, std::string, Bytes>;

struct Statement {
  void check(bool succeeded) const {
    if (succeeded) return;
    // The connector leaves an error among the rows on the session alone.
    throw Failure{mysql_stmt_errno(prepared.get()) != 0 ? mysql_stmt_error(prepared.get())
                                                        : mysql_error(connection.connected())};
  }

  Connection& connection;
  Prepared prepared;
  bool has_sql = false;
  // Of the last execution.
  std::size_t width = 0;
  std::deque<Cell> cells = {};
  std::uint64_t affected_rows = 0;
  std::uint64_t insert_id = 0;
};

struct State : Explained {
  void disconnect(Connection& connection) {
    statements.remove_if([&](const Statement& each) { return &each.connection == &connection; });
    connection = {.options = std::move(connection.options)};
  }

  Handles<Connection> connections{"a database"};
  Handles<Result> results{"a result"};
  Handles<Statement> statements{"a statement"};  // last, so that they end first
};

void check(MYSQL* session, bool succeeded) {
  if (!succeeded) throw Failure{mysql_error(session)};
}

bool is_binary(const MYSQL_FIELD& field) {
  constexpr unsigned binary_character_set = 63;
  return field.charsetnr == binary_character_set;
}

// Connections.

void apply_option(MYSQL* session, mysql_option option, unsigned value) {
  const my_bool flag = value != 0 ? 1 : 0;
  const void* setting = option == MYSQL_OPT_RECONNECT ? static_cast<const void*>(&flag) : &value;
  check(session, mysql_options(session, option, setting) == 0);
}

Val open(const Call& call, State& state) { return state.connections.add(call, {}); }

Val close(const Call& call, State& state) {
  state.disconnect(state.connections.of(call));
  return state.connections.remove(call);
}

Val set_option(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  const hawk_int_t wanted = call.integer(1);
  for (const mysql_option option : {MYSQL_OPT_CONNECT_TIMEOUT, MYSQL_OPT_READ_TIMEOUT,
                                    MYSQL_OPT_WRITE_TIMEOUT, MYSQL_OPT_RECONNECT}) {
    if (option != wanted) continue;
    // The connector counts milliseconds in an int.
    const auto value = static_cast<unsigned>(call.integer(2, 0, INT_MAX / 1000));
    if (connection.session) apply_option(connection.session.get(), option, value);
    connection.options[option] = value;
    return call.ok();
  }
  Call::refuse(1, "is not an OPT_ constant");
}

Val connect(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  const std::string host = call.c_string(1);
  // The connector would read these as a list of options, or as the name of a plugin to load.
  if (host.find_first_of(";,=/") != std::string::npos) Call::refuse(1, "is not a host name");
  const std::string user = call.c_string(2);
  const std::string password = call.c_string(3);
  const std::string database = call.c_string(4);
  const auto port = static_cast<unsigned>(call.integer(5, 0, UINT16_MAX));
  const std::string socket = call.c_string(6);

  static const bool started = start_connector();
  if (!started) throw Failure{"cannot start MariaDB Connector/C"};
  state.disconnect(connection);
  Session session(mysql_init(nullptr));
  if (!session) throw std::bad_alloc();
  MYSQL* raw = session.get();
  for (const auto& [option, value] : connection.options) apply_option(raw, option, value);
  check(raw, mysql_options(raw, MYSQL_SET_CHARSET_NAME, "utf8mb4") == 0);
  if (hawk_rtx_permits(call.rtx, HAWK_PERMIT_FILE_READS) == 0) {
    apply_option(raw, MYSQL_OPT_LOCAL_INFILE, 0);
  }
  const auto given = [](const std::string& text) { return text.empty() ? nullptr : text.c_str(); };
  const QuietPipes quiet;
  check(raw, mysql_real_connect(raw, given(host), user.c_str(), password.c_str(), given(database),
                                port, given(socket), CLIENT_MULTI_RESULTS) != nullptr);
  connection.session = std::move(session);
  return call.ok();
}

template <auto send, typename... Arguments>
Val command_with(const Call& call, State& state, Arguments... arguments) {
  MYSQL* session = state.connections.of(call).connected();
  const QuietPipes quiet;
  check(session, send(session, arguments...) == 0);
  return call.ok();
}

template <auto send>
Val command(const Call& call, State& state) {
  return command_with<send>(call, state);
}

Val select_db(const Call& call, State& state) {
  return command_with<mysql_select_db>(call, state, call.c_string(1).c_str());
}

Val autocommit(const Call& call, State& state) {
  return command_with<mysql_autocommit>(call, state, call.integer(1) != 0);
}

Val escape_string(const Call& call, State& state) {
  MYSQL* session = state.connections.of(call).connected();
  const std::string_view text = call.text(1);
  std::string escaped(2 * text.size() + 1, '\0');
  const unsigned long size =
      mysql_real_escape_string(session, escaped.data(), text.data(), text.size());
  if (size >= escaped.size()) throw Failure{"cannot escape the text"};
  escaped.resize(size);
  return call.store(2, call.is_bytes(1) ? call.make_bytes(escaped) : call.make_string(escaped));
}

// Queries.

Result read_result(MYSQL* session) {
  if (mysql_field_count(session) == 0) return {};
  Result result(mysql_store_result(session));
  check(session, result != nullptr);
  return result;
}

Val query(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  MYSQL* session = connection.connected();
  const std::string_view sql = call.text(1);
  connection.result.reset();
  connection.affected_rows = connection.insert_id = 0;
  const QuietPipes quiet;
  // For a size of 0 the connector might measure the text itself.
  check(session, mysql_real_query(session, sql.empty() ? "" : sql.data(), sql.size()) == 0);
  Result first = read_result(session);
  connection.affected_rows = mysql_affected_rows(session);
  connection.insert_id = mysql_insert_id(session);
  // A procedure sends several results.
  while (mysql_more_results(session) != 0) {
    check(session, mysql_next_result(session) == 0);
    read_result(session);
  }
  connection.result = std::move(first);
  return call.ok();
}

template <std::uint64_t Connection::* counter>
Val query_count(const Call& call, State& state) {
  const Connection& connection = state.connections.of(call);
  static_cast<void>(connection.connected());
  return call.store(1, call.make_unsigned(connection.*counter));
}

Val store_result(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  static_cast<void>(connection.connected());
  if (!connection.result) throw Failure{"the last query has no result set"};
  return state.results.add(call, std::move(connection.result));
}

Val free_result(const Call& call, State& state) { return state.results.remove(call); }

Val text_value(const Call& call, const MYSQL_FIELD& field, std::string_view text) {
  // Like a field of the input, a number keeps its digits and compares as a number.
  if (IS_NUM(field.type)) {
    return hawk_rtx_makenstrvalwithbchars(call.rtx, text.data(), text.size());
  }
  const bool is_time = field.type == MYSQL_TYPE_DATE || field.type == MYSQL_TYPE_TIME ||
                       field.type == MYSQL_TYPE_DATETIME || field.type == MYSQL_TYPE_TIMESTAMP;
  return is_binary(field) && !is_time ? call.make_bytes(text) : call.make_string(text);
}

Val fetch_row(const Call& call, State& state) {
  MYSQL_RES* result = state.results.of(call).get();
  Val row = new_row(call);
  MYSQL_ROW cells = mysql_fetch_row(result);
  if (cells == nullptr) return call.make_integer(0);
  const unsigned long* sizes = mysql_fetch_lengths(result);
  const MYSQL_FIELD* fields = mysql_fetch_fields(result);
  const hawk_ooi_t first_key = call.size() > 2 ? 1 : 0;
  for (unsigned column = 0; column < mysql_num_fields(result); ++column) {
    Val value = cells[column] == nullptr
                    ? call.nil()
                    : text_value(call, fields[column], {cells[column], sizes[column]});
    Call::check(hawk_rtx_putvalatindex(call.rtx, row, first_key + column, value));
  }
  call.store(1, row);
  return call.make_integer(1);
}

Val column_count(const Call& call, State& state) {
  return call.make_integer(mysql_num_fields(state.results.of(call).get()));
}

Val column_name(const Call& call, State& state) {
  MYSQL_RES* result = state.results.of(call).get();
  const hawk_int_t column = call.integer(1);
  if (column < 1 || column > mysql_num_fields(result)) return call.nil();
  return call.make_string(mysql_fetch_fields(result)[column - 1].name);
}

// Prepared statements.

// What a MYSQL_BIND points into.
struct Buffer {
  std::int64_t integer = 0;
  double real = 0;
  unsigned long size = 0;
  my_bool is_null = 0;
  char start[64] = {};  // of a text; the rest is fetched once its size is known
};

MYSQL_BIND bind_parameter(const Call& call, std::size_t type_index, Buffer& buffer) {
  const hawk_int_t type = call.integer(type_index);
  const std::size_t index = type_index + 1;
  MYSQL_BIND bind{};
  if (type == MYSQL_TYPE_LONGLONG) {
    bind.buffer = &(buffer.integer = call.integer(index));
  } else if (type == MYSQL_TYPE_DOUBLE) {
    bind.buffer = &(buffer.real = call.real(index));
  } else if (type == MYSQL_TYPE_STRING || type == MYSQL_TYPE_BLOB) {
    const std::string_view text = call.text(index);
    bind.buffer = const_cast<char*>(text.data());
    bind.buffer_length = buffer.size = text.size();
    bind.length = &buffer.size;
  } else {
    Call::refuse(type_index, "is not a TYPE_ constant");
  }
  bind.buffer_type =
      call.type(index) == HAWK_VAL_NIL ? MYSQL_TYPE_NULL : static_cast<enum_field_types>(type);
  return bind;
}

MYSQL_BIND bind_column(const MYSQL_FIELD& field, Buffer& buffer) {
  MYSQL_BIND bind{};
  bind.length = &buffer.size;
  bind.is_null = &buffer.is_null;
  switch (field.type) {
    case MYSQL_TYPE_TINY:
    case MYSQL_TYPE_SHORT:
    case MYSQL_TYPE_INT24:
    case MYSQL_TYPE_LONG:
    case MYSQL_TYPE_LONGLONG:
    case MYSQL_TYPE_YEAR:
      bind.buffer_type = MYSQL_TYPE_LONGLONG;
      bind.buffer = &buffer.integer;
      bind.is_unsigned = (field.flags & UNSIGNED_FLAG) != 0 ? 1 : 0;
      break;
    case MYSQL_TYPE_FLOAT:
    case MYSQL_TYPE_DOUBLE:
      bind.buffer_type = MYSQL_TYPE_DOUBLE;
      bind.buffer = &buffer.real;
      break;
    default:
      bind.buffer_type = is_binary(field) ? MYSQL_TYPE_BLOB : MYSQL_TYPE_STRING;
      bind.buffer = buffer.start;
      bind.buffer_length = sizeof buffer.start;
  }
  return bind;
}

Cell read_cell(const Statement& statement, unsigned column, MYSQL_BIND bind, const Buffer& buffer) {
  if (buffer.is_null != 0) return {};
  if (bind.buffer_type == MYSQL_TYPE_DOUBLE) return buffer.real;
  if (bind.buffer_type == MYSQL_TYPE_LONGLONG) {
    return bind.is_unsigned != 0 ? Cell(static_cast<std::uint64_t>(buffer.integer))
                                 : Cell(buffer.integer);
  }
  std::string text(buffer.start, std::min<std::size_t>(buffer.size, sizeof buffer.start));
  if (buffer.size > text.size()) {
    text.resize(buffer.size);
    bind.buffer = text.data();
    bind.buffer_length = text.size();
    statement.check(mysql_stmt_fetch_column(statement.prepared.get(), &bind, column, 0) == 0);
  }
  return bind.buffer_type == MYSQL_TYPE_BLOB ? Cell(Bytes{std::move(text)}) : Cell(std::move(text));
}

std::deque<Cell> read_cells(const Statement& statement) {
  MYSQL_STMT* prepared = statement.prepared.get();
  const unsigned width = mysql_stmt_field_count(prepared);
  std::deque<Cell> cells;
  if (width == 0) return cells;
  const Result description(mysql_stmt_result_metadata(prepared));
  statement.check(description != nullptr);
  const MYSQL_FIELD* fields = mysql_fetch_fields(description.get());
  std::vector<Buffer> buffers(width);
  std::vector<MYSQL_BIND> binds(width);
  for (unsigned column = 0; column < width; ++column) {
    binds[column] = bind_column(fields[column], buffers[column]);
  }
  statement.check(mysql_stmt_bind_result(prepared, binds.data()) == 0);
  for (int status = 0; (status = mysql_stmt_fetch(prepared)) != MYSQL_NO_DATA;) {
    statement.check(status == 0 || status == MYSQL_DATA_TRUNCATED);
    for (unsigned column = 0; column < width; ++column) {
      cells.push_back(read_cell(statement, column, binds[column], buffers[column]));
    }
  }
  return cells;
}

Val stmt_init(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  Prepared prepared(mysql_stmt_init(connection.connected()));
  if (!prepared) throw std::bad_alloc();
  return state.statements.add(call, {connection, std::move(prepared)});
}

Val stmt_close(const Call& call, State& state) { return state.statements.remove(call); }

Val stmt_prepare(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  const std::string sql(call.text(1));
  statement.has_sql = false;
  statement.width = 0;
  statement.cells.clear();
  const QuietPipes quiet;
  statement.check(mysql_stmt_prepare(statement.prepared.get(), sql.c_str(), sql.size()) == 0);
  statement.has_sql = true;
  return call.ok();
}

Val stmt_execute(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  MYSQL_STMT* prepared = statement.prepared.get();
  if (!statement.has_sql) throw Failure{"the statement is not prepared"};
  statement.cells.clear();
  statement.width = statement.affected_rows = statement.insert_id = 0;
  const std::size_t count = mysql_stmt_param_count(prepared);
  if (call.size() != 1 + 2 * count) {
    throw Failure{"the statement needs a type and a value for each of its " +
                  std::to_string(count) + " parameters"};
  }
  std::vector<Buffer> buffers(count);
  std::vector<MYSQL_BIND> binds(count);
  for (std::size_t index = 0; index < count; ++index) {
    binds[index] = bind_parameter(call, 1 + 2 * index, buffers[index]);
  }
  const QuietPipes quiet;
  if (count != 0) statement.check(mysql_stmt_bind_param(prepared, binds.data()) == 0);
  statement.check(mysql_stmt_execute(prepared) == 0);
  const std::size_t width = mysql_stmt_field_count(prepared);
  std::deque<Cell> cells = read_cells(statement);
  statement.affected_rows = width != 0 ? cells.size() / width : mysql_stmt_affected_rows(prepared);
  statement.insert_id = mysql_stmt_insert_id(prepared);
  while (mysql_stmt_more_results(prepared) != 0) {
    statement.check(mysql_stmt_next_result(prepared) == 0);
    read_cells(statement);
  }
  statement.width = width;
  statement.cells = std::move(cells);
  return call.ok();
}

struct ToValue {
  Val operator()(std::monostate /*null*/) const { return call.nil(); }
  Val operator()(std::int64_t number) const { return call.make_integer(number); }
  Val operator()(std::uint64_t number) const { return call.make_unsigned(number); }
  Val operator()(double number) const { return call.make_real(number); }
  Val operator()(const std::string& text) const { return call.make_string(text); }
  Val operator()(const Bytes& cell) const { return call.make_bytes(cell.bytes); }

  const Call& call;
};

Val stmt_fetch(const Call& call, State& state) {
  constexpr std::size_t most_references = 64;  // see hawk_fnc_arg_t
  Statement& statement = state.statements.of(call);
  if (statement.width == 0) throw Failure{"the statement has no result set"};
  if (call.size() - 1 > statement.width) throw Failure{"there are more variables than columns"};
  if (call.size() > most_references) throw Failure{"there are more than 63 variables"};
  std::deque<Cell>& cells = statement.cells;
  if (cells.empty()) return call.make_integer(0);
  for (std::size_t index = 1; index < call.size(); ++index) {
    call.store(index, std::visit(ToValue{call}, cells[index - 1]));
  }
  cells.erase(cells.begin(), cells.begin() + statement.width);
  return call.make_integer(1);
}

template <std::uint64_t Statement::* counter>
Val stmt_count(const Call& call, State& state) {
  return call.store(1, call.make_unsigned(state.statements.of(call).*counter));
}

constexpr hawk_bitmask_t network = HAWK_PERMIT_NETWORK;

constexpr Function<State> functions[] = {
    {"affected_rows", 2, 2, "vr", stays_inside, query_count<&Connection::affected_rows>},
    {"autocommit", 2, 2, "v", network, autocommit},
    {"close", 1, 1, "v", stays_inside, close},
    {"column_count", 1, 1, "v", stays_inside, column_count},
    {"column_name", 2, 2, "v", stays_inside, column_name},
    {"commit", 1, 1, "v", network, command<mysql_commit>},
    {"connect", 4, 7, "v", network, connect},
    {"errmsg", 0, 0, "", stays_inside, errmsg},
    {"escape_string", 3, 3, "vvr", stays_inside, escape_string},
    {"fetch_row", 2, 3, "vrv", stays_inside, fetch_row},
    {"free_result", 1, 1, "v", stays_inside, free_result},
    {"insert_id", 2, 2, "vr", stays_inside, query_count<&Connection::insert_id>},
    {"open", 0, 0, "", stays_inside, open},
    {"ping", 1, 1, "v", network, command<mysql_ping>},
    {"query", 2, 2, "v", network, query},
    {"rollback", 1, 1, "v", network, command<mysql_rollback>},
    {"select_db", 2, 2, "v", network, select_db},
    {"set_option", 3, 3, "v", stays_inside, set_option},
    {"stmt_affected_rows", 2, 2, "vr", stays_inside, stmt_count<&Statement::affected_rows>},
    {"stmt_close", 1, 1, "v", stays_inside, stmt_close},
    {"stmt_execute", 1, any_number, "v", network, stmt_execute},
    {"stmt_fetch", 1, any_number, "vr", stays_inside, stmt_fetch},
    {"stmt_init", 1, 1, "v", stays_inside, stmt_init},
    {"stmt_insert_id", 2, 2, "vr", stays_inside, stmt_count<&Statement::insert_id>},
    {"stmt_prepare", 2, 2, "v", network, stmt_prepare},
    {"store_result", 1, 1, "v", stays_inside, store_result},
};

constexpr Constant constants[] = {
    {"FETCH_ROW_ARRAY", fetch_row_array},
    {"FETCH_ROW_MAP", fetch_row_map},
    {"OPT_CONNECT_TIMEOUT", MYSQL_OPT_CONNECT_TIMEOUT},
    {"OPT_READ_TIMEOUT", MYSQL_OPT_READ_TIMEOUT},
    {"OPT_RECONNECT", MYSQL_OPT_RECONNECT},
    {"OPT_WRITE_TIMEOUT", MYSQL_OPT_WRITE_TIMEOUT},
    {"TYPE_BIN", MYSQL_TYPE_BLOB},
    {"TYPE_FLT", MYSQL_TYPE_DOUBLE},
    {"TYPE_INT", MYSQL_TYPE_LONGLONG},
    {"TYPE_STR", MYSQL_TYPE_STRING},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_mysql(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions, constants>::load(module);
}

}  // namespace hawk::modules
