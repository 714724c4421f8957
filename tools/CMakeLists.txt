add_library(rondo_export STATIC)
rondo_add_sources(rondo_export export)
target_link_libraries(rondo_export PUBLIC rondo_api PRIVATE absl::strings absl::time)
add_library(rondo::rondo ALIAS rondo_export)
set_target_properties(rondo_export PROPERTIES EXPORT_NAME rondo)
target_include_directories(rondo_export PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)

# The pages' styles and scripts are kept as files of their own, and built into the program.
macro(read_asset variable file)
  file(READ export/${file} ${variable})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS export/${file})
endmacro()
read_asset(PAGE_STYLE page.css)
read_asset(PAGE_SCRIPT page.js)
configure_file(export/page_assets.h.in generated/page_assets.h @ONLY)
read_asset(LEAFLET_LICENCE third_party/leaflet/LICENSE)
read_asset(LEAFLET_STYLE third_party/leaflet/leaflet.css)
read_asset(LEAFLET_SCRIPT third_party/leaflet/leaflet.js)
read_asset(SCHEDULE_STYLE schedule/schedule.css)
read_asset(ROUTE_MAP_SCRIPT schedule/route_map.js)
read_asset(SCHEDULE_SCRIPT schedule/schedule.js)
configure_file(export/schedule/schedule_assets.h.in generated/schedule_assets.h @ONLY)
read_asset(CREW_PAGE_STYLE rota/crew_page.css)
configure_file(export/rota/crew_page_style.h.in generated/crew_page_style.h @ONLY)
read_asset(COMPARISON_STYLE compare/compare.css)
configure_file(export/compare/compare_style.h.in generated/compare_style.h @ONLY)
target_include_directories(rondo_export SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(rondo)
rondo_add_sources(rondo cli)
target_compile_definitions(rondo PRIVATE RONDO_VERSION="${PROJECT_VERSION}")
# The command exports the whole of core, for the module below.
target_link_libraries(rondo PRIVATE -Wl,--whole-archive rondo_core -Wl,--no-whole-archive
                      rondo_export CLI11::CLI11 ${CMAKE_DL_LIBS})
set_target_properties(rondo PROPERTIES ENABLE_EXPORTS ON RONDO_OWN_BACKEND ON)
# Unlike a RUNPATH, an RPATH also holds for the libraries' own libraries, and under a sanitizer.
target_link_options(rondo PRIVATE LINKER:--disable-new-dtags)
set_property(TARGET rondo APPEND PROPERTY BUILD_RPATH ${CMAKE_CURRENT_BINARY_DIR})

# The command opens this when it first needs a tensor. The archives are named as files, since their
# targets would bring along a second copy of core.
add_library(rondo_torch MODULE torch/module.cpp)
target_include_directories(rondo_torch PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(rondo_torch SYSTEM PRIVATE ${TORCH_INCLUDE_DIRS})
target_link_libraries(rondo_torch PRIVATE
  $<TARGET_FILE:rondo_training> $<TARGET_FILE:rondo_ops> $<TARGET_FILE:rondo_kernels>
  $<TARGET_NAME_IF_EXISTS:rondo_cuda_kernels> hwy::hwy fmt::fmt ${TORCH_LIBRARIES})
# Its own calls are then direct, and a symbol that the command lacks is an error as it is opened.
target_link_options(rondo_torch PRIVATE LINKER:-Bsymbolic-functions LINKER:-z,now)
add_dependencies(rondo_torch rondo_training)
add_dependencies(rondo rondo_torch)

if(MPI_C_FOUND)
  add_library(rondo_mpi MODULE mpi/module.cpp)
  target_include_directories(rondo_mpi PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(rondo_mpi PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(rondo_mpi PRIVATE MPI::MPI_C)
  add_dependencies(rondo rondo_mpi)
endif()

if(SKBUILD OR RONDO_TESTS)
  add_subdirectory(python)
endif()

if(RONDO_TESTS)
  add_executable(bench_gradient bench/gradient.cpp bench/scalar_loop.cpp bench/peak_rate.cpp)
  target_link_libraries(bench_gradient PRIVATE rondo_training)
  add_executable(bench_next_stop bench/next_stop.cpp bench/peak_rate.cpp)
  target_link_libraries(bench_next_stop PRIVATE rondo_training)
  add_executable(bench_devices bench/devices.cpp)
  target_link_libraries(bench_devices PRIVATE rondo_api)
  foreach(name baselines collection contractors parking reading)
    add_executable(bench_${name} bench/${name}.cpp)
    target_link_libraries(bench_${name} PRIVATE rondo_core)
  endforeach()
endif()
