# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where libvfd is installed> && cmake --build build
cmake_minimum_required(VERSION 3.13)
project(vfd_examples C CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(VFD REQUIRED IMPORTED_TARGET vfd)

add_executable(hello_c hello.c)
target_link_libraries(hello_c PRIVATE PkgConfig::VFD)

add_executable(hello_cpp hello.cpp)
target_compile_features(hello_cpp PRIVATE cxx_std_11)
target_link_libraries(hello_cpp PRIVATE PkgConfig::VFD)
