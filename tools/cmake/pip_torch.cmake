# The LibTorch inside the torch package. Its own CMake files would insist on the CUDA toolkit, which
# many machines lack.
find_package(Python REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND ${Python_EXECUTABLE} -c [[
import runpy
from importlib import metadata, util
folder = util.find_spec("torch").submodule_search_locations[0]
cuda = runpy.run_path(folder + "/version.py")["cuda"] or "none"
print(folder, metadata.version("torch"), cuda.split(".")[0], sep=";", end="")
]]
  OUTPUT_VARIABLE found COMMAND_ERROR_IS_FATAL ANY)
list(POP_FRONT found folder Torch_VERSION torch_cuda_version)
set(TORCH_INCLUDE_DIRS ${folder}/include)
set(TORCH_LIBRARIES ${folder}/lib/libtorch_cpu.so ${folder}/lib/libc10.so)
add_link_options(LINKER:--allow-shlib-undefined LINKER:--as-needed LINKER:--disable-new-dtags)

if(RONDO_CUDA AND NOT torch_cuda_version STREQUAL none)
  find_package(CUDAToolkit QUIET)
endif()
if(NOT CUDAToolkit_NVCC_EXECUTABLE OR NOT CUDAToolkit_VERSION_MAJOR STREQUAL torch_cuda_version
   OR NOT RONDO_CUDA)
  message(STATUS "No CUDA kernels: they need RONDO_CUDA, and an nvcc for torch's CUDA (${torch_cuda_version})")
  return()
endif()

set(CMAKE_CUDA_COMPILER ${CUDAToolkit_NVCC_EXECUTABLE})
if(NOT CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  set(CMAKE_CUDA_ARCHITECTURES all-major)
endif()
enable_language(CUDA)
# Nothing names a symbol of libtorch_cuda, which registers its operations as it is loaded.
add_library(torch_cuda INTERFACE IMPORTED)
target_link_libraries(torch_cuda INTERFACE
  -Wl,--push-state,--no-as-needed,${folder}/lib/libtorch_cuda.so,--pop-state ${folder}/lib/libc10_cuda.so)
list(APPEND TORCH_LIBRARIES torch_cuda)
list(APPEND TORCH_INCLUDE_DIRS ${CUDAToolkit_INCLUDE_DIRS})
