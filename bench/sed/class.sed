# input: sales.tsv
s/[0-9][0-9]*/N/g
