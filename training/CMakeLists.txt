add_library(rondo_settings STATIC)
rondo_add_sources(rondo_settings settings)
target_link_libraries(rondo_settings PUBLIC rondo_core)

add_library(rondo_training STATIC)
foreach(folder loop tasks backend)
  rondo_add_sources(rondo_training ${folder})
endforeach()
# The command's module must be able to leave this file out.
set_source_files_properties(backend/linked.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(rondo_training PUBLIC rondo_ops rondo_settings)
target_precompile_headers(rondo_training PRIVATE <ATen/ATen.h> <nlohmann/json.hpp> <fmt/format.h>)

# The API is built without LibTorch. What links it gets the tensor code too, unless it has the
# property RONDO_OWN_BACKEND, as the command does.
add_library(rondo_api STATIC)
rondo_add_sources(rondo_api api)
target_link_libraries(rondo_api PUBLIC rondo_settings
  INTERFACE $<$<NOT:$<BOOL:$<TARGET_PROPERTY:RONDO_OWN_BACKEND>>>:$<TARGET_NAME:rondo_training>>)
