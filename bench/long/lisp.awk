# A small Lisp. Values are strings with a type letter in front: 'N12', 'Sfoo', 'P7' for a pair,
# 'F3' for a closure and 'B+' for a built-in. Environments are numbered, and chained by OUTER.

function fail(message) { print "error: " message; exit 1 }
function type(v) { return substr(v, 1, 1) }
function payload(v) { return substr(v, 2) }

function cons(a, d) { CAR[++PAIRS] = a; CDR[PAIRS] = d; return "P" PAIRS }
function car(p) { if (p !~ /^P/) fail("car of " show(p)); return CAR[payload(p)] }
function cdr(p) { if (p !~ /^P/) fail("cdr of " show(p)); return CDR[payload(p)] }

function tokenize(source) {
    NTOKENS = 0
    while (1) {
        sub(/^([ \t\n]|;[^\n]*\n)+/, "", source)
        if (source == "") break
        if (!match(source, /^([()']|[^ \t\n()';]+)/)) fail("cannot read " source)
        TOKEN[++NTOKENS] = substr(source, 1, RLENGTH)
        source = substr(source, RLENGTH + 1)
    }
    POS = 1
}

function read_list(    first) {
    if (TOKEN[POS] == ")") { POS++; return NIL }
    first = read_form()
    return cons(first, read_list())
}

function read_form(    token) {
    token = TOKEN[POS++]
    if (token == "(") return read_list()
    if (token == "'") return cons("Squote", cons(read_form(), NIL))
    return token ~ /^-?[0-9]+$/ ? "N" token : "S" token
}

function show(v,    out) {
    if (v == NIL) return "()"
    if (type(v) != "P") return payload(v)
    for (out = "("; type(v) == "P"; v = cdr(v))
        out = out (length(out) > 1 ? " " : "") show(car(v))
    return out (v == NIL ? "" : " . " show(v)) ")"
}

function lookup(name, env) {
    for (; env != ""; env = OUTER[env])
        if ((env, name) in BINDING) return BINDING[env, name]
    fail("unbound " payload(name))
}

function truth(condition) { return condition ? "St" : NIL }

function builtin(op, a, b) {
    if (op == "+") return "N" (payload(a) + payload(b))
    if (op == "-") return "N" (payload(a) - payload(b))
    if (op == "*") return "N" (payload(a) * payload(b))
    if (op == "mod") return "N" (payload(a) % payload(b))
    if (op == "<") return truth(payload(a) + 0 < payload(b) + 0)
    if (op == "=") return truth(a == b)
    if (op == "cons") return cons(a, b)
    if (op == "car") return car(a)
    if (op == "cdr") return cdr(a)
    if (op == "null?") return truth(a == NIL)
    if (op == "print") { print show(a); return a }
    fail("no built-in " op)
}

function eval(x, env,    head, fn, args, n, i, names, id) {
    while (1) {
        if (type(x) == "S") return lookup(x, env)
        if (type(x) != "P") return x
        head = car(x)
        x = cdr(x)
        if (head == "Squote") return car(x)
        if (head == "Sif") {
            x = eval(car(x), env) != NIL ? car(cdr(x)) : car(cdr(cdr(x)))
            continue
        }
        if (head == "Sdefine") return BINDING[env, car(x)] = eval(car(cdr(x)), env)
        if (head == "Slambda") {
            CLOSURE[++CLOSURES, "params"] = car(x)
            CLOSURE[CLOSURES, "body"] = car(cdr(x))
            CLOSURE[CLOSURES, "env"] = env
            return "F" CLOSURES
        }
        fn = eval(head, env)
        for (n = 0; x != NIL; x = cdr(x)) args[++n] = eval(car(x), env)
        if (type(fn) == "B") return builtin(payload(fn), args[1], args[2])
        if (type(fn) != "F") fail(show(head) " is not a function")
        id = payload(fn)
        env = ++ENVS
        OUTER[env] = CLOSURE[id, "env"]
        names = CLOSURE[id, "params"]
        for (i = 1; i <= n; i++) { BINDING[env, car(names)] = args[i]; names = cdr(names) }
        x = CLOSURE[id, "body"]
    }
}

BEGIN {
    NIL = "L"
    OUTER[0] = ""
    count = split("+ - * mod < = cons car cdr null? print", name, " ")
    while (count) { BINDING[0, "S" name[count]] = "B" name[count]; count-- }
    tokenize("(define fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))\n" \
        "(define dice (lambda (n seed acc) ; a list of n numbers\n" \
        "  (if (= n 0) acc (dice (- n 1) (mod (+ (* seed 75) 74) 65537) (cons seed acc)))))\n" \
        "(define insert (lambda (x l) (if (null? l) (cons x '())\n" \
        "  (if (< x (car l)) (cons x l) (cons (car l) (insert x (cdr l)))))))\n" \
        "(define fold (lambda (f acc l) (if (null? l) acc (fold f (f (car l) acc) (cdr l)))))\n" \
        "(print (fib 20))\n" \
        "(define repeat (lambda (n) (if (= n 0) 'done\n" \
        "  (if (print (fold insert '() (dice 25 n '()))) (repeat (- n 1)) 'never))))\n" \
        "(print (repeat 80))\n")
    while (POS <= NTOKENS) eval(read_form(), 0)
}
