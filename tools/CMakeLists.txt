file(GLOB sources CONFIGURE_DEPENDS export/*.cpp)
add_library(rondo_export STATIC ${sources})
target_link_libraries(rondo_export PUBLIC rondo_training)

add_executable(rondo cli/main.cpp)
target_link_libraries(rondo PRIVATE rondo_export CLI11::CLI11)
target_compile_definitions(rondo PRIVATE RONDO_VERSION="${PROJECT_VERSION}")

add_executable(bench_gradient bench/gradient.cpp bench/scalar_loop.cpp bench/peak_rate.cpp)
target_link_libraries(bench_gradient PRIVATE rondo_training)

add_executable(bench_baselines bench/baselines.cpp)
target_link_libraries(bench_baselines PRIVATE rondo_core)
