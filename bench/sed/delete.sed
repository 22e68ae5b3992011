# input: access.log
/ 200 [0-9]/d
