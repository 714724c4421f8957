add_library(rondo_core STATIC)
rondo_add_sources(rondo_core ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(rondo_core
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> OpenMP::OpenMP_CXX ZLIB::ZLIB pugixml::pugixml ${LIBZIP}
          ICU::i18n ICU::uc ICU::data CURL::libcurl
          $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
add_library(rondo::core ALIAS rondo_core)
set_target_properties(rondo_core PROPERTIES EXPORT_NAME core)
target_compile_features(rondo_core PUBLIC cxx_std_20)
target_include_directories(rondo_core PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR};${CMAKE_CURRENT_SOURCE_DIR}/include>"
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/rondo/parts>)
target_include_directories(rondo_core SYSTEM PRIVATE ${LIBZIP_HEADERS})

# Debian has no HiGHS, so what needs it says so when it is missing.
if(highs_FOUND)
  target_link_libraries(rondo_core PRIVATE highs::highs)
  set_source_files_properties(repair/integer_plan.cpp PROPERTIES COMPILE_DEFINITIONS RONDO_WITH_HIGHS)
endif()

# Only .osm.pbf maps need this program. If it is not where it was found, the PATH is searched.
find_program(OSMIUM osmium)
set_source_files_properties(travel/map/extract.cpp PROPERTIES COMPILE_DEFINITIONS RONDO_OSMIUM="${OSMIUM}")

# Eigen would split the sparse LU's products among all cores, whatever threads a call was given.
set_source_files_properties(graph/markov.cpp PROPERTIES COMPILE_DEFINITIONS EIGEN_DONT_PARALLELIZE)
