set(HEART_EM_LEVELS x86-64-v3 x86-64-v4) # of the kernels' further copies

# Adds every subfolder of <folder> that has a CMakeLists.txt.
function(heart_em_add_folders folder)
  file(GLOB lists CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(subfolder ${list} DIRECTORY)
    add_subdirectory(${subfolder})
  endforeach()
endfunction()

# heart_em_library(<name> SOURCES ... [PUBLIC ...] [PRIVATE ...])
function(heart_em_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(${name} SHARED ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/lib ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()

# Compiles <target> with base/simd.h for the x86-64 <level>, or for the compiler's default without one.
function(heart_em_use_simd target)
  target_link_libraries(${target} PRIVATE hwy::hwy)
  target_compile_definitions(${target} PRIVATE HWY_COMPILE_ONLY_STATIC HWY_DISABLE_PCLMUL_AES)
  target_compile_options(${target} PRIVATE -O3 -ffp-contract=fast -Wno-psabi)
  if(ARGN)
    target_compile_options(${target} PRIVATE -march=${ARGN})
  endif()
endfunction()

# heart_em_kernel_library(<name> SOURCES ... [PUBLIC ...] [PRIVATE ...])
# A library of SIMD kernels. It is built once per x86-64 level, and the dynamic loader picks the best
# copy for each machine from the glibc-hwcaps folders. Its headers must not depend on the vector width.
function(heart_em_kernel_library name)
  heart_em_library(${name} ${ARGN})
  if(NOT HEART_EM_PORTABLE)
    heart_em_use_simd(${name} native)
    return()
  endif()
  heart_em_use_simd(${name})
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    foreach(level IN LISTS HEART_EM_LEVELS)
      heart_em_library(${name}_${level} ${ARGN})
      heart_em_use_simd(${name}_${level} ${level})
      set_target_properties(${name}_${level} PROPERTIES
        OUTPUT_NAME ${name}
        EXPORT_COMPILE_COMMANDS OFF
        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/glibc-hwcaps/${level})
      add_dependencies(${name} ${name}_${level})
    endforeach()
  endif()
endfunction()
