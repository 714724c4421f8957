add_library(rondo_training STATIC)
rondo_add_sources(rondo_training ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rondo_training PUBLIC rondo_ops)
target_precompile_headers(rondo_training PRIVATE <ATen/ATen.h> <nlohmann/json.hpp> <fmt/format.h>)
