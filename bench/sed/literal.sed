# input: access.log
s/Mozilla/Browser/g
