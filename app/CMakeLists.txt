file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(smop ${sources})
target_compile_definitions(smop PRIVATE SMOP_VERSION="${PROJECT_VERSION}")
target_link_libraries(smop PRIVATE smop_ui)

# With the program itself, so that whatever builds it leaves all that cmake --install needs.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET smop POST_BUILD WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
    BYPRODUCTS ${PROJECT_BINARY_DIR}/smop.1.gz
    COMMAND smop --manual-page > smop.1
    COMMAND gzip -9nf smop.1)
endif()
