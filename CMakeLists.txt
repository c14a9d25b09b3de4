cmake_minimum_required(VERSION 3.18...4.0)
project(treepart LANGUAGES CXX)

option(TREEPART_WERROR "Treat compiler warnings in the kernels as errors" OFF)
option(TREEPART_SANITIZE "Build the kernels with GCC's AddressSanitizer and UBSan" OFF)

# A folder compiles fastest as one unit, but a compiler cache does better with single files.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

if(MSVC)
  set(warnings /W3)
  add_compile_options(/utf-8 /bigobj)
  add_compile_definitions(NOMINMAX)
else()
  set(warnings -Wall -Wextra -Wshadow)
  if(TREEPART_WERROR)
    list(APPEND warnings -Werror)
  endif()
endif()

if(TREEPART_SANITIZE)
  # Tuned to compile quickly. The checks on pointers that UBSan leaves out would double the time, and
  # AddressSanitizer stops at the use of a bad pointer anyway.
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                 -fno-sanitize=null,alignment,vptr,pointer-overflow,object-size)
  set(loop_options ${sanitizers} -Og -g1 --param=asan-instrumentation-with-call-threshold=0)
  set(binding_options ${loop_options})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
else()
  set(loop_options -O3)
endif()

# Each folder with a binding.cpp becomes the extension treepart.kernels._<folder>. nanobind compiles
# a module for size, so the other sources of the folder go into a static library built for speed.
set(kernels ${CMAKE_CURRENT_SOURCE_DIR}/src/treepart/kernels)
file(GLOB bindings CONFIGURE_DEPENDS ${kernels}/*/binding.cpp)
foreach(binding ${bindings})
  get_filename_component(folder ${binding} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(REMOVE_ITEM sources ${binding})

  add_library(${name}_loops STATIC ${sources})
  target_include_directories(${name}_loops PUBLIC ${kernels})
  target_link_libraries(${name}_loops PUBLIC Threads::Threads)
  target_compile_options(${name}_loops PRIVATE ${warnings})
  if(NOT MSVC)
    # Without contraction, floating point gives the same answer with every set of vector instructions.
    target_compile_options(${name}_loops PRIVATE ${loop_options} -ffp-contract=off)
  endif()

  nanobind_add_module(_${name} NB_STATIC NB_SUPPRESS_WARNINGS ${binding})
  target_link_libraries(_${name} PRIVATE ${name}_loops)
  target_compile_options(_${name} PRIVATE ${warnings} ${binding_options})
  install(TARGETS _${name} LIBRARY DESTINATION treepart/kernels)
endforeach()
