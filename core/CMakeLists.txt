file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(rondo_core STATIC ${sources})
target_link_libraries(rondo_core
  PUBLIC rondo_options fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Eigen3::Eigen OpenMP::OpenMP_CXX ZLIB::ZLIB pugixml::pugixml ${LIBZIP}
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
target_include_directories(rondo_core SYSTEM PRIVATE ${LIBZIP_HEADERS})

# Debian has no HiGHS, so what needs it says so when it is missing.
find_package(highs QUIET)
if(highs_FOUND)
  target_link_libraries(rondo_core PRIVATE highs::highs)
  set_source_files_properties(repair/integer_plan.cpp PROPERTIES COMPILE_DEFINITIONS RONDO_WITH_HIGHS)
endif()

# Only .osm.pbf maps need this program. If it is not where it was found, the PATH is searched.
find_program(OSMIUM osmium)
set_source_files_properties(parking/map/extract.cpp PROPERTIES COMPILE_DEFINITIONS RONDO_OSMIUM="${OSMIUM}")
