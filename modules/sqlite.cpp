// sqlite::. SQL can name files too, so the sandbox is asked both when connecting and, through
// SQLite's authorizer, about each statement.
#include <sqlite3.h>

#include <climits>

#include "support.hpp"

namespace hawk::modules {
namespace {

constexpr hawk_bitmask_t files = HAWK_PERMIT_FILE_READS | HAWK_PERMIT_FILE_WRITES;

struct Database {
  [[nodiscard]] sqlite3* connected() const {
    if (!connection) throw Failure{"the database is not connected"};
    return connection.get();
  }

  void check(int status) {
    const hawk_bitmask_t wanted = std::exchange(refused, 0);
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
    Call(rtx).require(wanted);
    // A misuse does not always leave its message on the connection.
    const bool explained = sqlite3_errcode(connection.get()) == status;
    throw Failure{explained ? sqlite3_errmsg(connection.get()) : sqlite3_errstr(status)};
  }

  hawk_rtx_t* rtx;
  Owned<sqlite3, sqlite3_close_v2> connection = {};
  hawk_bitmask_t refused = 0;  // what the authorizer last asked for in vain
};

struct Statement {
  Database& database;
  Owned<sqlite3_stmt, sqlite3_finalize> compiled;
  bool done = false;  // another step would run it again
};

struct State : Explained {
  void disconnect(Database& database) {
    statements.remove_if([&](const Statement& each) { return &each.database == &database; });
    database.connection = {};
  }

  Handles<Database> databases{"a database"};
  Handles<Statement> statements{"a statement"};  // last, so that they end first
};

// Where files are denied, the nameless temporary database is kept in memory too.
bool is_in_memory(std::string_view path) { return path.empty() || path == ":memory:"; }

hawk_bitmask_t needs_of(int action, const char* subject) {
  // The name is null if it is computed. VACUUM INTO comes here too, even when read-only.
  if (action == SQLITE_ATTACH) return subject != nullptr && is_in_memory(subject) ? 0 : files;
  if (action != SQLITE_PRAGMA) return 0;
  const auto is = [&](const char* pattern) { return sqlite3_strlike(pattern, subject, 0) == 0; };
  if (is("temp_store")) return files;
  // These are settings of the whole process.
  if (is("%_store_directory")) return files | HAWK_PERMIT_COMMANDS;
  return is("%_heap_limit") ? HAWK_PERMIT_COMMANDS : 0;
}

int authorize(void* context, int action, const char* subject, const char* /*detail*/,
              const char* /*schema*/, const char* /*trigger*/) {
  Database& database = *static_cast<Database*>(context);
  const hawk_bitmask_t needs = needs_of(action, subject);
  if (needs == 0 || hawk_rtx_permits(database.rtx, needs) != 0) return SQLITE_OK;
  database.refused = needs;
  return SQLITE_DENY;
}

int is_halted(void* rtx) { return hawk_rtx_ishalt(static_cast<hawk_rtx_t*>(rtx)); }

void confine(Database& database) {
  sqlite3* connection = database.connected();
  // Both would let SQL run native code, and some builds of SQLite have them on.
  for (const int feature :
       {SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER}) {
    database.check(sqlite3_db_config(connection, feature, 0, nullptr));
  }
  if (hawk_rtx_permits(database.rtx, files) == 0) {
    database.check(
        sqlite3_exec(connection, "pragma temp_store = memory", nullptr, nullptr, nullptr));
  }
  database.check(sqlite3_set_authorizer(connection, authorize, &database));
  constexpr int steps_between_checks = 1000;
  sqlite3_progress_handler(connection, steps_between_checks, is_halted, database.rtx);
}

int open_flags(const Call& call) {
  constexpr int usual = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  constexpr int access = usual | SQLITE_OPEN_READONLY;
  constexpr int options = SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_FULLMUTEX |
                          SQLITE_OPEN_SHAREDCACHE | SQLITE_OPEN_PRIVATECACHE;
  hawk_int_t flags = call.integer(2);
  if ((flags & access) == 0) flags |= usual;
  // SQLite leaves any other combination undefined.
  const hawk_int_t mode = flags & ~options;
  if (mode != usual && mode != SQLITE_OPEN_READWRITE && mode != SQLITE_OPEN_READONLY) {
    Call::refuse(2, "is not a valid combination of CONNECT_ flags");
  }
  return static_cast<int>(flags);
}

Val open(const Call& call, State& state) { return state.databases.add(call, {call.rtx}); }

Val close(const Call& call, State& state) {
  state.disconnect(state.databases.of(call));
  return state.databases.remove(call);
}

Val connect(const Call& call, State& state) {
  Database& database = state.databases.of(call);
  const std::string path = call.c_string(1);
  const int flags = open_flags(call);
  const std::string vfs = call.c_string(3);
  if (!is_in_memory(path)) {
    call.require((flags & SQLITE_OPEN_READONLY) != 0 ? hawk_bitmask_t{HAWK_PERMIT_FILE_READS}
                                                     : files);
  }
  state.disconnect(database);
  sqlite3* opened = nullptr;
  const int status =
      sqlite3_open_v2(path.c_str(), &opened, flags, vfs.empty() ? nullptr : vfs.c_str());
  database.connection.reset(opened);  // there is one even after a failure
  try {
    database.check(status);
    confine(database);
  } catch (...) {
    database.connection.reset();
    throw;
  }
  return call.ok();
}

Val exec(const Call& call, State& state) {
  Database& database = state.databases.of(call);
  database.check(
      sqlite3_exec(database.connected(), call.c_string(1).c_str(), nullptr, nullptr, nullptr));
  return call.ok();
}

// Compiles the first statement, and moves `sql` past it. Null if there are only comments.
Owned<sqlite3_stmt, sqlite3_finalize> compile_next(Database& database, const char*& sql) {
  sqlite3_stmt* compiled = nullptr;
  database.check(sqlite3_prepare_v2(database.connected(), sql, -1, &compiled, &sql));
  return Owned<sqlite3_stmt, sqlite3_finalize>(compiled);
}

Val prepare(const Call& call, State& state) {
  Database& database = state.databases.of(call);
  const std::string sql = call.c_string(1);
  const char* rest = sql.c_str();
  auto compiled = compile_next(database, rest);
  if (!compiled || (*rest != '\0' && compile_next(database, rest))) {
    throw Failure{"prepare takes exactly one statement"};
  }
  return state.statements.add(call, {database, std::move(compiled)});
}

Val reset(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  // This may commit, and so fail. Otherwise it only repeats the error of the last step.
  const bool running = sqlite3_stmt_busy(statement.compiled.get()) != 0;
  statement.done = false;
  const int status = sqlite3_reset(statement.compiled.get());
  if (running) statement.database.check(status);
  return call.ok();
}

// The statement ends even if what it has changed cannot be committed.
Val finalize(const Call& call, State& state) {
  try {
    reset(call, state);
  } catch (const Failure&) {
    state.statements.remove(call);
    throw;
  }
  return state.statements.remove(call);
}

constexpr int by_value = 0;

int sql_type_of(const Call& call, std::size_t index) {
  switch (call.type(index)) {
    case HAWK_VAL_NIL: return SQLITE_NULL;
    case HAWK_VAL_BOOL:
    case HAWK_VAL_INT: return SQLITE_INTEGER;
    case HAWK_VAL_FLT: return SQLITE_FLOAT;
    default: return call.is_bytes(index) ? SQLITE_BLOB : SQLITE_TEXT;
  }
}

int bind_as(int type, const Call& call, sqlite3_stmt* compiled, int place) {
  if (type == SQLITE_NULL) return sqlite3_bind_null(compiled, place);
  if (type == SQLITE_INTEGER) return sqlite3_bind_int64(compiled, place, call.integer(2));
  if (type == SQLITE_FLOAT) return sqlite3_bind_double(compiled, place, call.real(2));
  const std::string_view text = call.text(2);
  return type == SQLITE_BLOB
             ? sqlite3_bind_blob64(compiled, place, text.data(), text.size(), SQLITE_TRANSIENT)
             : sqlite3_bind_text64(compiled, place, text.data(), text.size(), SQLITE_TRANSIENT,
                                   SQLITE_UTF8);
}

template <int type>
Val bind(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  const auto place = static_cast<int>(std::clamp<hawk_int_t>(call.integer(1), 0, INT_MAX));
  const int status = bind_as(type == by_value ? sql_type_of(call, 2) : type, call,
                             statement.compiled.get(), place);
  if (status == SQLITE_MISUSE) throw Failure{"the statement has run: reset it before binding"};
  statement.database.check(status);
  return call.ok();
}

Val column_value(const Call& call, sqlite3_stmt* compiled, int column) {
  // The size must be asked for after the bytes, which are null for an empty blob.
  const auto sized = [&](const void* bytes) -> std::string_view {
    const std::size_t size = sqlite3_column_bytes(compiled, column);
    if (bytes != nullptr) return {static_cast<const char*>(bytes), size};
    if (sqlite3_errcode(sqlite3_db_handle(compiled)) == SQLITE_NOMEM) throw std::bad_alloc();
    return "";
  };
  switch (sqlite3_column_type(compiled, column)) {
    case SQLITE_INTEGER: return call.make_integer(sqlite3_column_int64(compiled, column));
    case SQLITE_FLOAT: return call.make_real(sqlite3_column_double(compiled, column));
    case SQLITE_TEXT: return call.make_string(sized(sqlite3_column_text(compiled, column)));
    case SQLITE_BLOB: return call.make_bytes(sized(sqlite3_column_blob(compiled, column)));
    default: return call.nil();
  }
}

Val fetch_row(const Call& call, State& state) {
  Statement& statement = state.statements.of(call);
  sqlite3_stmt* compiled = statement.compiled.get();
  Val row = new_row(call);
  const int status = statement.done ? SQLITE_DONE : sqlite3_step(compiled);
  statement.database.check(status);
  statement.done = status == SQLITE_DONE;
  if (status != SQLITE_ROW) return call.make_integer(0);
  for (int column = 0; column < sqlite3_column_count(compiled); ++column) {
    Call::check(
        hawk_rtx_putvalatindex(call.rtx, row, column + 1, column_value(call, compiled, column)));
  }
  call.store(1, row);
  return call.make_integer(1);
}

Val column_count(const Call& call, State& state) {
  return call.make_integer(sqlite3_column_count(state.statements.of(call).compiled.get()));
}

Val column_name(const Call& call, State& state) {
  sqlite3_stmt* compiled = state.statements.of(call).compiled.get();
  const hawk_int_t column = call.integer(1);
  if (column < 1 || column > sqlite3_column_count(compiled)) return call.nil();
  const char* name = sqlite3_column_name(compiled, static_cast<int>(column - 1));
  if (name == nullptr) throw std::bad_alloc();
  return call.make_string(name);
}

template <auto count>
Val number(const Call& call, State& state) {
  return call.make_integer(count(state.databases.of(call).connected()));
}

Val escape_string(const Call& call, State& state) {
  state.databases.of(call);
  std::string escaped;
  for (const char byte : call.text(1)) escaped.append(byte == '\'' ? 2 : 1, byte);
  return call.store(2, call.is_bytes(1) ? call.make_bytes(escaped) : call.make_string(escaped));
}

// What connect and the SQL itself need depends on the arguments.
constexpr Function<State> functions[] = {
    {"bind", 3, 3, "v", stays_inside, bind<by_value>},
    {"bind_blob", 3, 3, "v", stays_inside, bind<SQLITE_BLOB>},
    {"bind_flt", 3, 3, "v", stays_inside, bind<SQLITE_FLOAT>},
    {"bind_int", 3, 3, "v", stays_inside, bind<SQLITE_INTEGER>},
    {"bind_null", 2, 2, "v", stays_inside, bind<SQLITE_NULL>},
    {"bind_str", 3, 3, "v", stays_inside, bind<SQLITE_TEXT>},
    {"changes", 1, 1, "v", stays_inside, number<sqlite3_changes64>},
    {"close", 1, 1, "v", stays_inside, close},
    {"column_count", 1, 1, "v", stays_inside, column_count},
    {"column_name", 2, 2, "v", stays_inside, column_name},
    {"connect", 2, 4, "v", stays_inside, connect},
    {"errmsg", 0, 0, "", stays_inside, errmsg},
    {"escape_string", 3, 3, "vvr", stays_inside, escape_string},
    {"exec", 2, 2, "v", stays_inside, exec},
    {"fetch_row", 2, 3, "vrv", stays_inside, fetch_row},
    {"finalize", 1, 1, "v", stays_inside, finalize},
    {"last_insert_rowid", 1, 1, "v", stays_inside, number<sqlite3_last_insert_rowid>},
    {"open", 0, 0, "", stays_inside, open},
    {"prepare", 2, 2, "v", stays_inside, prepare},
    {"reset", 1, 1, "v", stays_inside, reset},
};

constexpr Constant constants[] = {
    {"CONNECT_CREATE", SQLITE_OPEN_CREATE},
    {"CONNECT_FULLMUTEX", SQLITE_OPEN_FULLMUTEX},
    {"CONNECT_NOMUTEX", SQLITE_OPEN_NOMUTEX},
    {"CONNECT_PRIVATECACHE", SQLITE_OPEN_PRIVATECACHE},
    {"CONNECT_READONLY", SQLITE_OPEN_READONLY},
    {"CONNECT_READWRITE", SQLITE_OPEN_READWRITE},
    {"CONNECT_SHAREDCACHE", SQLITE_OPEN_SHAREDCACHE},
    {"CONNECT_URI", SQLITE_OPEN_URI},
    {"FETCH_ROW_ARRAY", fetch_row_array},
    {"FETCH_ROW_MAP", fetch_row_map},
};

}  // namespace

extern "C" HAWK_API int hawk_mod_sqlite(hawk_mod_t* module, hawk_t* /*hawk*/) {
  return Module<State, functions, constants>::load(module);
}

}  // namespace hawk::modules
