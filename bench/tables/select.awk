# input: sales.csv
# miller: cut -o -f id,city,price
{ print @"id", @"city", @"price" }
