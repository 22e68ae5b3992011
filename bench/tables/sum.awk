# input: sales.csv
# miller: stats1 -a sum -f qty
{ total += @"qty" }
END { print total }
