# A source's name says which library it belongs to, so a new operation needs no change here.
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS *cpu_kernel.cpp workspace.cpp)
file(GLOB_RECURSE cuda_sources CONFIGURE_DEPENDS *.cu)
file(GLOB_RECURSE operation_sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM operation_sources ${kernel_sources})

# The kernels work on raw pointers, so they build without LibTorch's headers.
add_library(rondo_kernels STATIC ${kernel_sources})
target_link_libraries(rondo_kernels PUBLIC rondo_core hwy::hwy)
# The kernels keep vectors in structs, which rules out those whose size is unknown until run time.
target_compile_definitions(rondo_kernels PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

add_library(rondo_ops STATIC ${operation_sources})
target_link_libraries(rondo_ops PUBLIC rondo_kernels ${TORCH_LIBRARIES})
target_include_directories(rondo_ops SYSTEM PUBLIC ${TORCH_INCLUDE_DIRS})
# PyTorch's own builds carry the headers of another version of fmt, which must not hide ours.
find_path(TORCH_FMT_HEADERS fmt/format.h PATHS ${TORCH_INCLUDE_DIRS} NO_DEFAULT_PATH)
get_target_property(fmt_headers fmt::fmt INTERFACE_INCLUDE_DIRECTORIES)
if(TORCH_FMT_HEADERS AND NOT TORCH_FMT_HEADERS STREQUAL fmt_headers)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/first)
  file(CREATE_LINK ${fmt_headers}/fmt ${CMAKE_CURRENT_BINARY_DIR}/first/fmt SYMBOLIC)
  target_include_directories(rondo_ops SYSTEM BEFORE PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/first>)
endif()
target_precompile_headers(rondo_ops PRIVATE <ATen/ATen.h>)

# A LibTorch with CUDA enables the language when it is found.
if(TARGET torch_cuda)
  enable_language(CUDA)
  add_library(rondo_cuda_kernels STATIC ${cuda_sources})
  set_target_properties(rondo_cuda_kernels PROPERTIES CUDA_STANDARD 17)
  target_include_directories(rondo_cuda_kernels PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(rondo_ops PUBLIC rondo_cuda_kernels)
  target_compile_definitions(rondo_ops PUBLIC RONDO_WITH_CUDA)
endif()
