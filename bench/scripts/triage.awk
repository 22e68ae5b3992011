# input: access.log
# Several rules, of which few ever fire.
/checkout/ { orders++ }
/DELETE \/api\/v3/ { removals++ }
/" 503 [0-9][0-9] / { print $1, $7 }
/\.\.\/|%00/ { print "suspect:", $0 }
END { print NR, orders, removals }
