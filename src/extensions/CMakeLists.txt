hawk_component(extensions
  SOURCES extensions.cpp file_status.cpp filefuncs.cpp fnmatch.cpp fork.cpp fts.cpp intdiv.cpp
          ordchr.cpp readdir.cpp readfile.cpp time.cpp
  USES sys)
