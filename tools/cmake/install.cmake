# What "cmake --install" and CPack deliver. docs/cpp.md lists the headers that stay stable.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rondo)
# The public headers include the models and the results, and those include much of the rest.
file(GLOB_RECURSE parts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/core/*.h)
list(FILTER parts EXCLUDE REGEX ^core/include/)

install(TARGETS rondo_core EXPORT core)
install(EXPORT core NAMESPACE rondo:: DESTINATION ${package_folder})
install(FILES core/include/rondo/core.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rondo)

if(NOT RONDO_CORE_ONLY)
  install(TARGETS rondo)
  set(private_folder ${CMAKE_INSTALL_LIBDIR}/rondo)
  install(TARGETS rondo_torch DESTINATION ${private_folder})
  if(TARGET rondo_mpi)
    install(TARGETS rondo_mpi DESTINATION ${private_folder})
  endif()
  file(RELATIVE_PATH to_libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set_property(TARGET rondo APPEND PROPERTY INSTALL_RPATH $ORIGIN/${to_libraries}/rondo)
  install(TARGETS rondo_kernels rondo_ops rondo_settings rondo_training rondo_api rondo_export EXPORT training)
  if(TARGET rondo_cuda_kernels)
    install(TARGETS rondo_cuda_kernels EXPORT training)
  endif()
  install(EXPORT training NAMESPACE rondo:: DESTINATION ${package_folder})
  install(FILES tools/include/rondo/api.h tools/include/rondo/rondo.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rondo)
  list(APPEND parts training/api/api.h training/api/reports.h training/api/settings.h training/api/typed_api.h
       tools/export/export.h tools/export/export_options.h tools/export/format.h tools/export/typed_export.h)

  install(DIRECTORY configs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/rondo/examples)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs TYPE DOC)
  install(FILES tools/export/third_party/leaflet/LICENSE TYPE DOC RENAME leaflet-LICENSE)
  set(completion ${PROJECT_BINARY_DIR}/completion/rondo)
  install(CODE "file(MAKE_DIRECTORY [[${PROJECT_BINARY_DIR}/completion]])
    execute_process(COMMAND [[$<TARGET_FILE:rondo>]] completion OUTPUT_FILE [[${completion}]] COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  # A package also has the licences of the libraries that are headers alone.
  find_path(EIGEN_HEADERS Eigen/Core PATH_SUFFIXES eigen3 REQUIRED)
  find_path(CLI11_HEADERS CLI/CLI.hpp REQUIRED)
  find_path(JSON_HEADERS nlohmann/json.hpp REQUIRED)
  set(compiled_in ${EIGEN_HEADERS}/Eigen/Core ${CLI11_HEADERS}/CLI/CLI.hpp ${JSON_HEADERS}/nlohmann/json.hpp)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/bundle.cmake.in bundle.cmake @ONLY)
  set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_BINARY_DIR}/bundle.cmake)
endif()

foreach(part ${parts})
  cmake_path(GET part PARENT_PATH folder)
  install(FILES ${part} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rondo/parts/${folder})
endforeach()

include(CMakePackageConfigHelpers)
configure_file(${CMAKE_CURRENT_LIST_DIR}/rondoConfig.cmake.in rondoConfig.cmake @ONLY)
write_basic_package_version_file(rondoConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/rondoConfig.cmake ${PROJECT_BINARY_DIR}/rondoConfigVersion.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Plans whom to visit, how often and in what order, for ever")
set(CPACK_PACKAGE_VENDOR Rondo)
include(CPack)
