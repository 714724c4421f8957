# What Rondo needs to build. tools/run and tools/test create this environment when a conda tool is present.
name: rondo
channels: [conda-forge]
dependencies:
  - libtorch=2.14.*=cpu*
  - eigen
  - yaml-cpp
  - gtest
  - libhwy
  - highs
  - cli11
  - nlohmann_json
  - fmt
  - zlib
  - libzip
  - icu
  - pugixml
  - libcurl
  - libabseil
  - osmium-tool
  - openmpi
  - ccache
  - cmake
  - ninja
  - gxx_linux-64=14
