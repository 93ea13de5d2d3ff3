# The numerics, without Qt. Installed as smop::smop; only api/smop.h is public.
file(GLOB_RECURSE numerics CONFIGURE_DEPENDS
  api/*.cpp base/*.cpp problem/*.cpp loss/*.cpp metrics/*.cpp solver/*.cpp front/*.cpp methods/*.cpp fairness/*.cpp)
add_library(smop_numerics STATIC ${numerics})
set_target_properties(smop_numerics PROPERTIES EXPORT_NAME smop OUTPUT_NAME smop)
target_compile_features(smop_numerics PUBLIC cxx_std_20)
# Eigen otherwise picks its allocator by the instruction set, and a user's -march=native would free our matrices wrongly.
target_compile_definitions(smop_numerics PUBLIC EIGEN_MAX_ALIGN_BYTES=64 EIGEN_MAX_STATIC_ALIGN_BYTES=16)
target_include_directories(smop_numerics INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(smop_numerics
  PUBLIC Eigen3::Eigen Threads::Threads
  PRIVATE hwy::hwy $<BUILD_INTERFACE:FastFloat::fast_float>)
# Windows's header defines macros such as near and small, which no other file may see.
set_source_files_properties(base/system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Highway includes this file once for each instruction set. It is optimised even in checking builds, for speed.
set_source_files_properties(loss/kernels.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -O2)

# Files, formulas, runs and studies: all else that needs no window.
file(GLOB engine CONFIGURE_DEPENDS table/*.cpp data/*.cpp formula/*.cpp run/*.cpp io/*.cpp study/*.cpp)
add_library(smop_engine STATIC ${engine})
target_link_libraries(smop_engine
  PUBLIC smop_numerics Qt6::Core
  PRIVATE Qt6::Network LibArchive::LibArchive ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA Iconv::Iconv
    ${XXHASH_LIBRARY} FastFloat::fast_float hwy::hwy_contrib Boost::headers)
target_include_directories(smop_engine SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
# Neither flag changes a value. They let roots and branches run in vector lanes.
set_source_files_properties(formula/operations.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")
file(GLOB gallery CONFIGURE_DEPENDS ../resources/problems/*)
qt_add_resources(smop_engine catalogue PREFIX /smop BASE ../resources
  FILES ../resources/catalogue.json ../resources/published.json ${gallery})
