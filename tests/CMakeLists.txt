find_package(Qt6 REQUIRED COMPONENTS Test)
set(CMAKE_AUTOMOC ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
# Test code spends its time in the libraries, and compiles much sooner like this.
add_compile_options(-O0)

add_library(smop_test_support STATIC support/fixtures.cpp support/test_registry.cpp)
target_compile_definitions(smop_test_support PRIVATE SMOP_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
target_link_libraries(smop_test_support PUBLIC smop_engine Qt6::Test)

# One executable for a folder, and one CTest test for each class in it.
function(smop_add_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE smop_test_support ${ARGN})
  # The linker keeps the first copy of each inline function, which would otherwise be the tests' unoptimised one.
  if(LINUX)
    target_link_options(${folder}_tests PRIVATE
      "LINKER:--whole-archive,$<TARGET_FILE:smop_numerics>,$<TARGET_FILE:smop_engine>,--no-whole-archive")
  endif()
  foreach(source IN LISTS sources)
    file(STRINGS ${source} registration REGEX "^SMOP_TEST")
    if(registration MATCHES "\\((.*)\\)")
      add_test(NAME ${folder}.${CMAKE_MATCH_1} COMMAND ${folder}_tests ${CMAKE_MATCH_1})
      set_tests_properties(${folder}.${CMAKE_MATCH_1} PROPERTIES
        SKIP_REGULAR_EXPRESSION "SKIP +: [A-Za-z:]+initTestCase" TIMEOUT $<IF:$<BOOL:${CMAKE_CROSSCOMPILING}>,6000,600>)
    endif()
  endforeach()
endfunction()

smop_add_tests(core Qt6::Network hwy::hwy)
if(NOT SMOP_BUILD_PROGRAM)
  return()
endif()
smop_add_tests(ui smop_ui Qt6::Svg)

# The program as a whole, against peers that Debian packages for its own Python.
find_program(SMOP_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(SMOP_PYTHON python3 REQUIRED)
foreach(name command_line designs faults paper_numbers peers oracle risk trade_offs)
  add_test(NAME app.${name} COMMAND ${SMOP_PYTHON} -B -m unittest -v test_${name}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/app)
  set_tests_properties(app.${name} PROPERTIES
    ENVIRONMENT "SMOP_PROGRAM=$<TARGET_FILE:smop>;OPENBLAS_NUM_THREADS=1"
    SKIP_REGULAR_EXPRESSION "Ran 0 tests.*skipped" TIMEOUT 600)
endforeach()

add_test(NAME package.example COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check_install ${PROJECT_BINARY_DIR})

if(SMOP_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
if(SMOP_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
