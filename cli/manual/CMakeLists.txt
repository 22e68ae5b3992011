# The man page and the completions: each template gets the options that the command's --help lists.

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(NOTICE "Skipping the man page and the completions, for which the command must run")
  add_custom_target(hawk_manual)
  return()
endif()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(made ${CMAKE_CURRENT_BINARY_DIR})
add_custom_command(OUTPUT hawk.1 hawk.bash hawk.zsh VERBATIM
  DEPENDS hawk fill.awk hawk.1.in hawk.bash.in hawk.zsh.in
  COMMAND hawk --help > awk.help
  COMMAND hawk --sed --help > sed.help
  COMMAND hawk --cut --help > cut.help
  COMMAND hawk -v version=${PROJECT_VERSION} -f ${here}/fill.awk awk.help sed.help cut.help
          ${here}/hawk.1.in ${here}/hawk.bash.in ${here}/hawk.zsh.in)
add_custom_target(hawk_manual ALL DEPENDS hawk.1)

if(HAWK_INSTALL)
  install(FILES ${made}/hawk.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${made}/hawk.bash RENAME hawk
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  # Under /usr, Debian's zsh has a folder of its own. The prefix is known only when installing.
  install(CODE [[
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX MATCHES "/usr$" AND EXISTS /etc/debian_version)
      set(zsh_folder vendor-completions)
    endif()]])
  install(FILES ${made}/hawk.zsh RENAME _hawk
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder})
endif()
