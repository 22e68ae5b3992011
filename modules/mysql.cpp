// mysql::, on MariaDB Connector/C.
//
// A query or a statement reads its whole answer before it returns. So a connection is never out of
// step with its server, and an answer that breaks off is a failure and not a short result.
#include <climits>
#include <deque>
#include <variant>

#include "mysql_connection.hpp"

namespace hawk::modules::mysql {
namespace {

struct Bytes {
  std::string bytes;
};
struct Decimal {
  std::string digits;
};
using Cell =
    std::variant<std::monostate, std::int64_t, std::uint64_t, double, std::string, Bytes, Decimal>;

struct Statement {
  void check(bool succeeded) const {
    if (succeeded) return;
    // The connector leaves an error among the rows on the session alone.
    throw Failure{mysql_stmt_errno(prepared.get()) != 0 ? mysql_stmt_error(prepared.get())
                                                        : mysql_error(connection.connected())};
  }

  Connection& connection;
  Prepared prepared;
  std::optional<std::string> sql = {};
  std::size_t parameter_count = 0;
  bool is_stale = false;  // its columns have changed since it was prepared
  // Of the last execution.
  std::size_t width = 0;
  std::deque<Cell> cells = {};
  std::uint64_t affected_rows = 0;
  std::uint64_t insert_id = 0;
};

struct State : Explained {
  void disconnect(Connection& connection) {
    statements.remove_if([&](const Statement& each) { return &each.connection == &connection; });
    connection = Connection(std::move(connection.options));
  }

  Handles<Connection> connections{"a database"};
  Handles<Result> results{"a result"};
  Handles<Statement> statements{"a statement"};  // last, so that they end first
};

// Like a field of the input, it keeps its digits and compares as a number.
Val make_digits(const Call& call, std::string_view digits) {
  return Call::checked(hawk_rtx_makenstrvalwithbchars(call.rtx, digits.data(), digits.size()));
}

// A float would round what is beyond the signed integers.
Val make_exact(const Call& call, std::uint64_t number) {
  return number <= INT64_MAX ? call.make_unsigned(number)
                             : make_digits(call, std::to_string(number));
}

bool is_binary(const MYSQL_FIELD& field) {
  constexpr unsigned binary_character_set = 63;
  return field.charsetnr == binary_character_set;
}

// Connections.

constexpr hawk_int_t constant(Tls tls) { return static_cast<hawk_int_t>(tls); }

Val open(const Call& call, State& state) { return state.connections.add(call, {}); }

Val close(const Call& call, State& state) {
  state.disconnect(state.connections.of(call));
  return state.connections.remove(call);
}

Val set_option(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  Options& options = connection.options;
  const hawk_int_t option = call.integer(1);
  // The connector counts milliseconds in an int.
  const auto number = [&] { return static_cast<unsigned>(call.integer(2, 0, INT_MAX / 1000)); };
  switch (option) {
    case MYSQL_OPT_RECONNECT: options.reconnect = number() != 0; break;
    case MYSQL_OPT_CONNECT_TIMEOUT:
    case MYSQL_OPT_READ_TIMEOUT:
    case MYSQL_OPT_WRITE_TIMEOUT: {
      const unsigned seconds = number();
      options.timeouts[static_cast<mysql_option>(option)] = seconds;
      if (!connection.is_connected()) break;
      MYSQL* session = connection.connected();
      check(session, mysql_options(session, static_cast<mysql_option>(option), &seconds) == 0);
      break;
    }
    case MYSQL_OPT_SSL_ENFORCE:
    case MYSQL_OPT_SSL_CA:
    case MYSQL_OPT_SSL_CERT:
    case MYSQL_OPT_SSL_KEY:
      if (connection.is_connected()) throw Failure{"TLS must be set up before connecting"};
      if (option == MYSQL_OPT_SSL_ENFORCE) {
        options.tls =
            static_cast<Tls>(call.integer(2, constant(Tls::Off), constant(Tls::Verified)));
      } else {
        call.require(HAWK_PERMIT_FILE_READS);
        if (call.text(2).empty()) Call::refuse(2, "is not the name of a file");
        options.files.insert_or_assign(static_cast<mysql_option>(option), call.c_string(2));
      }
      break;
    default: Call::refuse(1, "is not an OPT_ constant");
  }
  return call.ok();
}

Val connect(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  const Address address{call.c_string(1),
                        call.c_string(2),
                        call.c_string(3),
                        call.c_string(4),
                        static_cast<unsigned>(call.integer(5, 0, UINT16_MAX)),
                        call.c_string(6)};
  // The connector would read these as a list of options, or as the name of a plugin to load.
  if (address.host.find_first_of(";,=/") != std::string::npos) {
    Call::refuse(1, "is not a host name");
  }
  state.disconnect(connection);
  connection.connect(address, hawk_rtx_permits(call.rtx, HAWK_PERMIT_FILE_READS) != 0);
  return call.ok();
}

template <auto send, typename... Arguments>
Val command(const Call& call, State& state, Errand errand, Arguments... arguments) {
  state.connections.of(call).talk(
      errand, [&](MYSQL* session) { check(session, send(session, arguments...) == 0); });
  return call.ok();
}

template <auto send>
Val end_transaction(const Call& call, State& state) {
  return command<send>(call, state, Errand::EndTransaction);
}

Val ping(const Call& call, State& state) {
  const Connection& connection = state.connections.of(call);
  // A connection that died in silence shows it only when it is used.
  const bool tries_again = connection.options.reconnect && !connection.is_lost();
  try {
    return command<mysql_ping>(call, state, Errand::Ping);
  } catch (const Failure&) {
    if (!tries_again) throw;
  }
  return command<mysql_ping>(call, state, Errand::Ping);
}

Val select_db(const Call& call, State& state) {
  return command<mysql_select_db>(call, state, Errand::Other, call.c_string(1).c_str());
}

Val autocommit(const Call& call, State& state) {
  return command<mysql_autocommit>(call, state, Errand::Other, call.integer(1) != 0);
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
  const std::string_view sql = call.text(1);
  connection.result.reset();
  connection.affected_rows = connection.insert_id = 0;
  connection.talk(errand_of(sql), [&](MYSQL* session) {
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
  });
  return call.ok();
}

template <std::uint64_t Connection::* counter>
Val query_count(const Call& call, State& state) {
  const Connection& connection = state.connections.of(call);
  static_cast<void>(connection.connected());
  return call.store(1, make_exact(call, connection.*counter));
}

Val store_result(const Call& call, State& state) {
  Connection& connection = state.connections.of(call);
  static_cast<void>(connection.connected());
  if (!connection.result) throw Failure{"the last query has no result set"};
  return state.results.add(call, std::move(connection.result));
}

Val free_result(const Call& call, State& state) { return state.results.remove(call); }

Val text_value(const Call& call, const MYSQL_FIELD& field, std::string_view text) {
  if (IS_NUM(field.type)) return make_digits(call, text);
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
    const std::optional<std::uint64_t> large = call.only_unsigned(index);
    if (!large && !call.fits_signed(index)) {
      Call::refuse(index, "does not fit in 64 bits");
    }
    bind.is_unsigned = large ? 1 : 0;
    bind.buffer =
        &(buffer.integer = large ? static_cast<std::int64_t>(*large) : call.integer(index));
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
      bind.buffer_type = IS_NUM(field.type) ? MYSQL_TYPE_NEWDECIMAL
                         : is_binary(field) ? MYSQL_TYPE_BLOB
                                            : MYSQL_TYPE_STRING;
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
  if (bind.buffer_type == MYSQL_TYPE_NEWDECIMAL) return Decimal{std::move(text)};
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

void prepare(Statement& statement, const std::string& sql) {
  statement.check(mysql_stmt_prepare(statement.prepared.get(), sql.c_str(), sql.size()) == 0);
  statement.parameter_count = mysql_stmt_param_count(statement.prepared.get());
  statement.is_stale = false;
}

Val stmt_prepare(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  std::string sql(call.text(1));
  statement.sql.reset();
  statement.width = 0;
  statement.cells.clear();
  statement.connection.talk(Errand::Other, [&](MYSQL* /*session*/) { prepare(statement, sql); });
  statement.sql = std::move(sql);
  return call.ok();
}

// When a table has gained or lost columns, the connector gives up with the rows still unread. The
// statement has run by then, so it must not run again: it reads them with the session's columns.
void adopt_new_columns(Statement& statement, const MYSQL& session) {
  MYSQL_STMT& prepared = *statement.prepared;
  prepared.fields = session.fields;
  prepared.field_count = session.field_count;
  prepared.bind = nullptr;
  prepared.last_errno = 0;
  statement.is_stale = true;
}

void execute(Statement& statement, const MYSQL& session, std::vector<MYSQL_BIND>& parameters) {
  MYSQL_STMT* prepared = statement.prepared.get();
  if (statement.is_stale) prepare(statement, *statement.sql);
  if (!parameters.empty()) statement.check(mysql_stmt_bind_param(prepared, parameters.data()) == 0);
  if (mysql_stmt_execute(prepared) != 0) {
    statement.check(mysql_stmt_errno(prepared) == CR_NEW_STMT_METADATA);
    adopt_new_columns(statement, session);
  }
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
}

Val stmt_execute(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  if (!statement.sql) throw Failure{"the statement is not prepared"};
  statement.cells.clear();
  statement.width = statement.affected_rows = statement.insert_id = 0;
  const std::size_t count = statement.parameter_count;
  if (call.size() != 1 + 2 * count) {
    throw Failure{"the statement needs a type and a value for each of its " +
                  std::to_string(count) + " parameters"};
  }
  std::vector<Buffer> buffers(count);
  std::vector<MYSQL_BIND> binds(count);
  for (std::size_t index = 0; index < count; ++index) {
    binds[index] = bind_parameter(call, 1 + 2 * index, buffers[index]);
  }
  statement.connection.talk(errand_of(*statement.sql),
                            [&](MYSQL* session) { execute(statement, *session, binds); });
  return call.ok();
}

struct ToValue {
  Val operator()(std::monostate /*null*/) const { return call.nil(); }
  Val operator()(std::int64_t number) const { return call.make_integer(number); }
  Val operator()(std::uint64_t number) const { return make_exact(call, number); }
  Val operator()(double number) const { return call.make_real(number); }
  Val operator()(const std::string& text) const { return call.make_string(text); }
  Val operator()(const Bytes& cell) const { return call.make_bytes(cell.bytes); }
  Val operator()(const Decimal& cell) const { return make_digits(call, cell.digits); }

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
  return call.store(1, make_exact(call, state.statements.of(call).*counter));
}

constexpr hawk_bitmask_t network = HAWK_PERMIT_NETWORK;

constexpr Function<State> functions[] = {
    {"affected_rows", 2, 2, "vr", stays_inside, query_count<&Connection::affected_rows>},
    {"autocommit", 2, 2, "v", network, autocommit},
    {"close", 1, 1, "v", stays_inside, close},
    {"column_count", 1, 1, "v", stays_inside, column_count},
    {"column_name", 2, 2, "v", stays_inside, column_name},
    {"commit", 1, 1, "v", network, end_transaction<mysql_commit>},
    {"connect", 4, 7, "v", network, connect},
    {"errmsg", 0, 0, "", stays_inside, errmsg},
    {"escape_string", 3, 3, "vvr", stays_inside, escape_string},
    {"fetch_row", 2, 3, "vrv", stays_inside, fetch_row},
    {"free_result", 1, 1, "v", stays_inside, free_result},
    {"insert_id", 2, 2, "vr", stays_inside, query_count<&Connection::insert_id>},
    {"open", 0, 0, "", stays_inside, open},
    {"ping", 1, 1, "v", network, ping},
    {"query", 2, 2, "v", network, query},
    {"rollback", 1, 1, "v", network, end_transaction<mysql_rollback>},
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
    {"OPT_TLS", MYSQL_OPT_SSL_ENFORCE},
    {"OPT_TLS_CA", MYSQL_OPT_SSL_CA},
    {"OPT_TLS_CERT", MYSQL_OPT_SSL_CERT},
    {"OPT_TLS_KEY", MYSQL_OPT_SSL_KEY},
    {"OPT_WRITE_TIMEOUT", MYSQL_OPT_WRITE_TIMEOUT},
    {"TLS_OFF", constant(Tls::Off)},
    {"TLS_PREFERRED", constant(Tls::Preferred)},
    {"TLS_REQUIRED", constant(Tls::Required)},
    {"TLS_VERIFIED", constant(Tls::Verified)},
    {"TYPE_BIN", MYSQL_TYPE_BLOB},
    {"TYPE_FLT", MYSQL_TYPE_DOUBLE},
    {"TYPE_INT", MYSQL_TYPE_LONGLONG},
    {"TYPE_STR", MYSQL_TYPE_STRING},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_mysql(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions, constants>::load(module);
}

}  // namespace hawk::modules::mysql
