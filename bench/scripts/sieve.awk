# Primes, with a sparse array that is filled out of order.
BEGIN {
    limit = 1500000
    for (n = 2; n <= limit; n++) {
        if (n in composite) continue
        primes++
        for (multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = 1
    }
    print primes
}
