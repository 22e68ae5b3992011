# A tokeniser and a recursive-descent evaluator, run over generated formulas.
function random(limit) { seed = (seed * 1103 + 12345) % 1000003; return seed % limit }
function formula(depth,    left, operator) {
    if (depth == 0) return random(3) ? random(90) + 1 : substr("xyz", random(3) + 1, 1)
    left = formula(depth - 1)
    operator = substr("+-*", random(3) + 1, 1)
    return "(" left " " operator " " formula(random(depth)) ")"
}
function advance() {
    sub(/^ +/, "", rest)
    if (match(rest, /^[0-9]+/) || match(rest, /^[a-z]+/) || match(rest, /^./)) {
        token = substr(rest, 1, RLENGTH)
        rest = substr(rest, RLENGTH + 1)
    } else token = "end"
}
function factor(    result) {
    if (token == "(") { advance(); result = sum() }
    else result = token in variable ? variable[token] : token + 0
    advance()
    return result
}
function product(    result) {
    for (result = factor(); token == "*"; ) { advance(); result = result * factor() % 10007 }
    return result
}
function sum(    result, sign) {
    for (result = product(); token == "+" || token == "-"; ) {
        sign = token == "+" ? 1 : -1
        advance()
        result += sign * product()
    }
    return result
}
BEGIN {
    variable["x"] = 3; variable["y"] = 5; variable["z"] = 7
    for (round = 0; round < 20000; round++) {
        rest = formula(6)
        advance()
        total = (total + sum()) % 1000003
    }
    print total
}
