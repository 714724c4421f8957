# The LibTorch inside the torch package. Its own CMake files would ask for the CUDA toolkit, which
# a wheel does not use.
find_package(Python REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND ${Python_EXECUTABLE} -c
          "from importlib import metadata, util; print(util.find_spec('torch').submodule_search_locations[0], metadata.version('torch'), sep=';', end='')"
  OUTPUT_VARIABLE found COMMAND_ERROR_IS_FATAL ANY)
list(POP_FRONT found folder Torch_VERSION)
set(TORCH_INCLUDE_DIRS ${folder}/include)
set(TORCH_LIBRARIES ${folder}/lib/libtorch_cpu.so ${folder}/lib/libc10.so)
add_link_options(LINKER:--allow-shlib-undefined LINKER:--as-needed LINKER:--disable-new-dtags)
