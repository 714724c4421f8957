find_package(GTest REQUIRED)
include(GoogleTest)

add_library(rondo_test_support STATIC support/support.cpp support/references.cpp
            support/plain_contractors.cpp)
target_link_libraries(rondo_test_support PUBLIC rondo_core GTest::gmock GTest::gtest GTest::gtest_main)
target_compile_definitions(rondo_test_support PUBLIC RONDO_SOURCE="${PROJECT_SOURCE_DIR}")

function(rondo_add_tests folder)
  add_executable(${folder}_tests)
  rondo_add_sources(${folder}_tests ${folder})
  target_link_libraries(${folder}_tests PRIVATE rondo_test_support ${ARGN})
  # Tests spend their time in the libraries, so optimising them would only slow the build.
  target_compile_options(${folder}_tests PRIVATE -O1)
  # Tests run side by side, where a thread that spins while it waits holds up the others.
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 NO_PRETTY_VALUES
                       PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

rondo_add_tests(core)
set_source_files_properties(core/parking/map_test.cpp PROPERTIES COMPILE_DEFINITIONS RONDO_OSMIUM="${OSMIUM}")
rondo_add_tests(autograd_ops rondo_training)
# The stand-in for a GPU needs hooks that Debian's LibTorch lacks.
if(Torch_VERSION VERSION_GREATER_EQUAL 2.6)
  rondo_add_tests(device rondo_api)
  if(TARGET rondo_cuda_kernels)
    gtest_discover_tests(device_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 120 TEST_PREFIX Cuda.
                         PROPERTIES ENVIRONMENT RONDO_TEST_DEVICE=cuda)
  endif()
endif()
rondo_add_tests(training rondo_export)
rondo_add_tests(tools rondo_export)
target_compile_definitions(tools_tests PRIVATE RONDO_PROGRAM="$<TARGET_FILE:rondo>")
add_dependencies(tools_tests rondo)
if(MPI_C_FOUND)
  target_compile_definitions(tools_tests PRIVATE RONDO_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

# Compiled here too, so that a change to the public headers cannot break them unseen.
add_library(outside_programs OBJECT outside/plan.cpp outside/score.cpp)
target_link_libraries(outside_programs PRIVATE rondo::rondo)
