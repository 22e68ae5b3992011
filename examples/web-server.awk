# A small web server. It answers one request at a time, on the loopback interface only.
#
#   hawk -v port=8080 -f examples/web-server.awk &
#   curl localhost:8080/hello/Ann
#   curl -X POST localhost:8080/quit

BEGIN {
  server = "tcpd://127.0.0.1:" (port == "" ? 8080 : port)
  setioattr(server, "rtimeout", 5)  # a silent client must not hold up the others
  setioattr(server, "wtimeout", 5)
  RS = "\r\n"

  # Printing nothing opens the socket, without waiting for a client.
  if (!can_listen()) {
    print "cannot listen on " server > "/dev/stderr"
    exit 1
  }
  while (!done) {
    if (read_request()) answer()
    close(server)  # the next use of the name waits for the next client
  }
}

function can_listen() {
  return (printf "" |& server) == 0
}

# Sets method and path, and passes over the headers.
function read_request(    status) {
  if ((server |& getline) <= 0) return 0
  method = $1
  path = $2
  while ((status = (server |& getline)) > 0 && $0 != "") continue
  return status > 0
}

function answer() {
  requests++
  if (method == "POST" && path == "/quit") {
    done = 1
    respond("200 OK", "Goodbye.")
  } else if (method != "GET") {
    respond("501 Not Implemented", "Only GET is served.")
  } else if (path == "/") {
    respond("200 OK", "This is request " requests ".")
  } else if (path ~ /^\/hello\/./) {
    respond("200 OK", "Hello, " substr(path, length("/hello/") + 1) "!")
  } else {
    respond("404 Not Found", "There is no such page.")
  }
}

# As an expression, printf gives -1 for a client that has gone, instead of ending the program.
function respond(status, line,    head) {
  head = "HTTP/1.0 " status "\r\nContent-Type: text/plain; charset=utf-8\r\n"
  head = head "Content-Length: " (length(str::tombs(line)) + 1) "\r\n"
  return (printf "%s\r\n%s\n", head, line |& server)
}
