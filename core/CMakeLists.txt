file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(rondo_core STATIC ${sources})
target_link_libraries(rondo_core
  PUBLIC rondo_options fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX ZLIB::ZLIB
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
