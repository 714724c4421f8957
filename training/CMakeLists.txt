file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(rondo_training STATIC ${sources})
target_link_libraries(rondo_training PUBLIC rondo_ops)
target_precompile_headers(rondo_training PRIVATE <ATen/ATen.h> <nlohmann/json.hpp> <fmt/format.h>)
