#n
# input: access.log
/:06:00:00 /,/:07:00:00 /p
