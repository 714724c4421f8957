add_library(rondo_python MODULE)
rondo_add_sources(rondo_python binding)
target_link_libraries(rondo_python PRIVATE rondo_export)
configure_file(build.json.in build.json @ONLY)

# The package. A plain "cmake --install" leaves it out.
set(CMAKE_INSTALL_MESSAGE NEVER)
set(part COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY rondo DESTINATION . ${part} PATTERN __pycache__ EXCLUDE)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/build.json DESTINATION rondo ${part})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/configs/ DESTINATION rondo/examples ${part})
install(TARGETS rondo rondo_torch rondo_python RUNTIME_DEPENDENCY_SET needed
        RUNTIME DESTINATION rondo/bin ${part} LIBRARY DESTINATION rondo/lib ${part})
set_property(TARGET rondo APPEND PROPERTY INSTALL_RPATH $ORIGIN/../lib)

# This lays the package out in the build folder, so that it can be imported from python/ there.
add_custom_target(python_package
  COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --component python
          --prefix ${PROJECT_BINARY_DIR}/python)
add_dependencies(python_package rondo rondo_python)

# A wheel carries its libraries, but for those of torch and of every Linux.
if(SKBUILD)
  list(TRANSFORM CMAKE_PREFIX_PATH APPEND /lib OUTPUT_VARIABLE folders)
  set_target_properties(rondo rondo_torch rondo_python PROPERTIES BUILD_RPATH "${folders}"
    INSTALL_RPATH $ORIGIN/../lib INSTALL_RPATH_USE_LINK_PATH OFF INSTALL_REMOVE_ENVIRONMENT_RPATH ON)
  install(RUNTIME_DEPENDENCY_SET needed DESTINATION rondo/lib ${part}
          PRE_EXCLUDE_REGEXES "^lib(torch|c10|gomp|stdc|gcc_s)" "^ld-"
                              "^lib(c|m|dl|rt|pthread|resolv)\\.so")
  # The conda way always has patchelf. Without it, the libraries keep their names.
  find_program(RONDO_PATCHELF patchelf)
  if(RONDO_PATCHELF)
    install(CODE "set(patchelf [[${RONDO_PATCHELF}]])" ${part})
    install(SCRIPT rename_libraries.cmake ${part})
  endif()
endif()
