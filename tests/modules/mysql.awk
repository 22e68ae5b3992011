# What the mysql:: cases share. They run under with-mariadb.

function connect(db, user, password) {
  return mysql::connect(db, "localhost", user, password, "", 0, ENVIRON["MYSQL_UNIX_PORT"])
}

function must(status) {
  if (status >= 0) return status
  print "failed:", mysql::errmsg()
  exit 1
}

function run(db, sql) { must(mysql::query(db, sql)) }

# A connection to a new database.
function start(name,    db) {
  db = mysql::open()
  must(connect(db, "root", ""))
  run(db, "create database " name " character set utf8mb4")
  must(mysql::select_db(db, name))
  return db
}

function first_value(db, sql,    result, row) {
  run(db, sql)
  result = must(mysql::store_result(db))
  mysql::fetch_row(result, row)
  mysql::free_result(result)
  return row[0]
}

function prepared(db, sql,    statement) {
  statement = must(mysql::stmt_init(db))
  must(mysql::stmt_prepare(statement, sql))
  return statement
}

# Has the server end the session of db, and waits until it has.
function cut(db,    id, other) {
  id = first_value(db, "select connection_id()")
  other = mysql::open()
  must(connect(other, "root", ""))
  run(other, "kill " id)
  while (first_value(other, "select count(*) from information_schema.processlist where id = " id) > 0)
    sys::sleep(0.01)
  mysql::close(other)
}
