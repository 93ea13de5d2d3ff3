file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(smop_ui STATIC ${sources})
set_target_properties(smop_ui PROPERTIES AUTOMOC ON)
target_link_libraries(smop_ui PUBLIC smop_engine Qt6::Widgets Qt6::Charts PRIVATE Qt6::Svg)
file(GLOB pictures CONFIGURE_DEPENDS ../resources/icons/*.svg ../resources/gallery/*.svg)
qt_add_resources(smop_ui window PREFIX /smop BASE ../resources
  FILES ../resources/smop.svg ../resources/help.md ${pictures})
