# input: sales.csv
# miller: stats1 -a sum -f qty -g city
{ total[@"city"] += @"qty" }
END { for (city in total) print city, total[city] }
