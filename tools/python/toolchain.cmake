# For pip: takes the compiler and the libraries from conda-forge if a conda tool is present, and else
# leaves CMake to find the system's.
set(ENV{root} ${CMAKE_CURRENT_LIST_DIR}/../..)
execute_process(
  COMMAND bash -ec [[
    source "$root/tools/dependencies.sh"
    [ "${RONDO_DEPENDENCIES:-conda}" = conda ] && conda_tool >/dev/null || exit 0
    conda_environment "$root/tools/python/environment.yml" "$cache/wheel"
    printf %s "$cache/wheel"
  ]]
  OUTPUT_VARIABLE folder COMMAND_ERROR_IS_FATAL ANY)
if(folder)
  file(GLOB CMAKE_C_COMPILER ${folder}/bin/*-conda-linux-gnu-gcc)
  file(GLOB CMAKE_CXX_COMPILER ${folder}/bin/*-conda-linux-gnu-g++)
  list(PREPEND CMAKE_PREFIX_PATH ${folder})
endif()
