# Finds out what the system has beyond POSIX. Each answer is a macro HAWK_HAVE_NAME, 0 or 1, which
# only src/os sees. HAWK_POSIX_ONLY makes them all 0.

include(CheckCXXSourceCompiles)

add_library(hawk_features INTERFACE)
set(CMAKE_REQUIRED_LIBRARIES ${CMAKE_DL_LIBS})

# hawk_feature(NAME "header..." STATEMENTS): whether those statements compile and link.
function(hawk_feature name headers statements)
  set(found 0)
  if(NOT HAWK_POSIX_ONLY)
    string(REGEX REPLACE "([^ ]+) ?" "#include <\\1>\n" includes "${headers}")
    check_cxx_source_compiles("${includes}int main() { ${statements}; }" HAWK_HAVE_${name})
    if(HAWK_HAVE_${name})
      set(found 1)
    else()
      set_property(GLOBAL APPEND PROPERTY HAWK_MISSING_FEATURES ${name})
    endif()
  endif()
  target_compile_definitions(hawk_features INTERFACE HAWK_HAVE_${name}=${found})
endfunction()

hawk_feature(AFFINITY "sched.h" "cpu_set_t s; sched_getaffinity(0, 1, &s); CPU_COUNT_S(1, &s)")
hawk_feature(ANONYMOUS_PAGES "sys/mman.h" "return MAP_ANONYMOUS")
hawk_feature(CHROOT "unistd.h" "return chroot(\"\")")
hawk_feature(CREATION_FLAGS "sys/socket.h unistd.h"
  "int p[2]; return pipe2(p, 0) + dup3(0, 1, 0) + accept4(0, 0, 0, SOCK_CLOEXEC | SOCK_NONBLOCK)")
hawk_feature(DEVICE_NUMBERS "sys/sysmacros.h" "return major(0) + minor(0)")
hawk_feature(DLADDR "dlfcn.h" "Dl_info i; dladdr(&i, &i)")
hawk_feature(DLADDR1 "dlfcn.h link.h" "Dl_info i; void* e; dladdr1(&i, &i, &e, RTLD_DL_SYMENT)")
hawk_feature(DLINFO "dlfcn.h" "Dl_serinfo i; dlinfo(dlopen(0, RTLD_NOLOAD), RTLD_DI_SERINFO, &i)")
hawk_feature(DL_ITERATE_PHDR "link.h" "dl_iterate_phdr(0, 0)")
hawk_feature(DONTWAIT "sys/socket.h" "return MSG_DONTWAIT")
hawk_feature(ENTRY_TYPE "dirent.h" "dirent e{}; return DTTOIF(e.d_type)")
hawk_feature(GETRANDOM "sys/random.h" "char c; return getrandom(&c, 1, GRND_NONBLOCK)")
hawk_feature(GETTID "unistd.h" "gettid()")
hawk_feature(GROUPING "langinfo.h" "return GROUPING")
hawk_feature(HUGE_PAGES "sys/mman.h" "madvise(0, 0, MADV_HUGEPAGE)")
hawk_feature(INTERFACES "ifaddrs.h net/if.h sys/ioctl.h"
  "ifaddrs* l; getifaddrs(&l); ifreq r{}; return ioctl(r.ifr_ifindex, SIOCGIFHWADDR, &r.ifr_hwaddr)")
hawk_feature(MEMMEM "string.h" "return !memmem(\"a\", 1, \"a\", 1)")
hawk_feature(MREMAP "sys/mman.h" "mremap(0, 0, 0, MREMAP_MAYMOVE | MREMAP_FIXED, 0)")
hawk_feature(PIDFD "sys/syscall.h unistd.h" "syscall(SYS_pidfd_open, 0, 0)")
hawk_feature(PIPE_SIZE "fcntl.h" "fcntl(0, F_SETPIPE_SZ, 1)")
hawk_feature(PPOLL "poll.h" "ppoll(0, 0, 0, 0)")
hawk_feature(PROC "linux/magic.h" "return PROC_SUPER_MAGIC")
hawk_feature(PTSNAME_R "stdlib.h" "char c; ptsname_r(0, &c, 1)")
hawk_feature(PWRITEV2 "sys/uio.h" "return pwritev2(0, 0, 0, 0, RWF_NOWAIT)")
hawk_feature(SEND_QUEUE "linux/sockios.h netinet/tcp.h sys/ioctl.h"
  "return SIOCOUTQ + TCP_CLOSE + sizeof(tcp_info)")
# POSIX has this one, but macOS does not.
hawk_feature(SIGTIMEDWAIT "signal.h" "sigset_t s{}; sigtimedwait(&s, 0, 0)")
hawk_feature(SPAWN_CLOSEFROM "spawn.h"
  "posix_spawn_file_actions_t a; posix_spawn_file_actions_addclosefrom_np(&a, 3)")
hawk_feature(SPAWN_SETSID "spawn.h" "return POSIX_SPAWN_SETSID")
hawk_feature(TEE "fcntl.h" "return tee(0, 1, 1, SPLICE_F_NONBLOCK)")
hawk_feature(TIMEGM "time.h" "tm t{}; timegm(&t)")
hawk_feature(TMPFILE "fcntl.h" "return O_TMPFILE")
hawk_feature(X86_FEATURES "features.h" "
#if !defined __x86_64__ || !__has_include(<sys/platform/x86.h>)
#error
#endif
")
hawk_feature(XATTR "sys/xattr.h" "return listxattr(\"\", 0, 0) + fremovexattr(0, \"\")")
