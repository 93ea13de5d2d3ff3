file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(smop ${sources})
target_compile_definitions(smop PRIVATE SMOP_VERSION="${PROJECT_VERSION}")
target_link_libraries(smop PRIVATE smop_ui)
