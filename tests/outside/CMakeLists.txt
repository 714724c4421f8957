# Somebody else's project, which tools/check-installs builds against Rondo.
cmake_minimum_required(VERSION 3.22)
project(outside C CXX)

if(RONDO_URL)
  include(FetchContent)
  FetchContent_Declare(rondo GIT_REPOSITORY ${RONDO_URL} GIT_TAG ${RONDO_TAG})
  FetchContent_MakeAvailable(rondo)
else()
  find_package(rondo REQUIRED COMPONENTS ${RONDO_COMPONENTS})
endif()

add_executable(score score.cpp)
target_link_libraries(score PRIVATE rondo::core)
if(TARGET rondo::rondo)
  add_executable(plan plan.cpp)
  target_link_libraries(plan PRIVATE rondo::rondo)
endif()
