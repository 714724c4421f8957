# environment.yml with a LibTorch that has CUDA. It takes about 11 GB; docs/install.md has the command.
name: rondo-cuda
channels: [conda-forge]
dependencies:
  - libtorch=2.10.*=cuda*
  - cuda-nvcc
  - cuda-libraries-dev
  - cuda-nvtx-dev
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
