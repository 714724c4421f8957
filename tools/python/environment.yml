# What a wheel is built with, and what tools/pack-libraries packs. Both must do with the system's C++
# library, so the compiler and the libraries are old enough for that of Debian 12 and Ubuntu 22.04.
name: rondo-wheel
channels: [conda-forge]
dependencies:
  - gxx_linux-64=12
  - libstdcxx=12
  - libstdcxx-ng=12
  - sysroot_linux-64=2.28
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
  - ccache
  - patchelf=0.17
