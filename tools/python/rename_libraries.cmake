# Gives the libraries that a wheel carries names of their own. A process loads one library of each
# name, so Rondo would otherwise get Python's OpenSSL or zlib, which may be too old for it.
# The install step runs this with `patchelf` set.
set(package "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/rondo")
file(GLOB carried "${package}/lib/*")
list(FILTER carried EXCLUDE REGEX "/librondo[^/]*$")

set(replacements)
foreach(library IN LISTS carried)
  if(IS_SYMLINK "${library}")
    file(REMOVE "${library}")
    continue()
  endif()
  execute_process(COMMAND "${patchelf}" --print-soname "${library}" OUTPUT_VARIABLE name
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND "${patchelf}" --set-soname rondo-${name} "${library}"
                  COMMAND_ERROR_IS_FATAL ANY)
  file(RENAME "${library}" "${package}/lib/rondo-${name}")
  list(APPEND replacements --replace-needed ${name} rondo-${name})
endforeach()

file(GLOB binaries "${package}/bin/*" "${package}/lib/*")
foreach(binary IN LISTS binaries)
  execute_process(COMMAND "${patchelf}" ${replacements} "${binary}" COMMAND_ERROR_IS_FATAL ANY)
endforeach()
