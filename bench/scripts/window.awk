# input: access.log
# A rate limiter: how often an address comes more than 30 times in 200 requests.
{
    queue[NR] = $1
    if (++recent[$1] > 30) throttled++
    if (NR > 200) {
        old = queue[NR - 200]
        delete queue[NR - 200]
        if (--recent[old] == 0) delete recent[old]
    }
}
END { print throttled }
