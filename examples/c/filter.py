"""Runs an untrusted script over JSON Lines, with nothing but ctypes."""
import ctypes as c

hawk = c.CDLL("libhawk.so.0")
hawk.hawk_script_new.restype = c.c_void_p
hawk.hawk_script_output.restype = hawk.hawk_script_error.restype = c.c_char_p

script = c.c_void_p(hawk.hawk_script_new(-1))  # HAWK_DENY_ALL
hawk.hawk_script_allow_module(script, b"json")
hawk.hawk_script_set_limit(script, b"time", c.c_double(5))
hawk.hawk_script_set_limit(script, b"memory", c.c_double(4 << 20))
log = b'{"path": "/", "ms": 3}\n{"path": "/search", "ms": 480}\n'
if (hawk.hawk_script_compile(script, b'json::get($0, "ms") > 100 { print json::get($0, "path") }') < 0
        or hawk.hawk_script_run(script, log, c.c_size_t(len(log))) < 0):
    raise SystemExit(hawk.hawk_script_error(script).decode())
print(hawk.hawk_script_output(script, None).decode(), end="")
hawk.hawk_script_free(script)
