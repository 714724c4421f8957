file(GLOB sources CONFIGURE_DEPENDS export/*.cpp)
add_library(rondo_export STATIC ${sources})
target_link_libraries(rondo_export PUBLIC rondo_training PRIVATE absl::time)

# The page's style and script are kept as files of their own, and built into the program.
file(READ export/page.css PAGE_STYLE)
file(READ export/page.js PAGE_SCRIPT)
configure_file(export/page_assets.h.in generated/page_assets.h @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS export/page.css export/page.js)
target_include_directories(rondo_export SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

add_executable(rondo cli/main.cpp cli/config_commands.cpp cli/run_commands.cpp)
target_link_libraries(rondo PRIVATE rondo_export CLI11::CLI11)
target_compile_definitions(rondo PRIVATE RONDO_VERSION="${PROJECT_VERSION}")

add_executable(bench_gradient bench/gradient.cpp bench/scalar_loop.cpp bench/peak_rate.cpp)
target_link_libraries(bench_gradient PRIVATE rondo_training)

foreach(name baselines collection contractors parking reading)
  add_executable(bench_${name} bench/${name}.cpp)
  target_link_libraries(bench_${name} PRIVATE rondo_core)
endforeach()
