# Two components: the application, and the library for find_package(smop). CPack makes a .deb of each.

add_custom_command(OUTPUT smop.1.gz DEPENDS smop
  COMMAND smop --manual-page > smop.1
  COMMAND gzip -9nf smop.1)
add_custom_target(manual_page ALL DEPENDS smop.1.gz)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME app)
install(TARGETS smop)
install(FILES ${PROJECT_BINARY_DIR}/smop.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES resources/linux/org.smop.Explorer.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES resources/linux/org.smop.Explorer.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES resources/linux/smop-mime.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages RENAME smop.xml)
install(FILES resources/smop.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(DIRECTORY docs/ TYPE DOC PATTERN example EXCLUDE PATTERN capture EXCLUDE)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(smopConfigVersion.cmake COMPATIBILITY SameMajorVersion)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/smop)
install(TARGETS smop_numerics EXPORT smopTargets)
install(EXPORT smopTargets NAMESPACE smop:: DESTINATION ${package_folder})
install(FILES resources/cmake/smopConfig.cmake ${PROJECT_BINARY_DIR}/smopConfigVersion.cmake DESTINATION ${package_folder})
install(FILES core/api/smop.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/smop)
install(DIRECTORY docs/example TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "SMOP Explorer maintainers" CACHE STRING "The packages' maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_APP_PACKAGE_NAME smop)
set(CPACK_DEBIAN_APP_PACKAGE_SECTION science)
set(CPACK_DEBIAN_APP_DESCRIPTION "Runs the SMOP trust-region methods on test problems, formulas and data,
plots their Pareto fronts live, and exports plots, tables and models.")
set(CPACK_DEBIAN_APP_PACKAGE_SHLIBDEPS ON)
# Loaded at run time, where dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_APP_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core")
set(CPACK_DEBIAN_APP_PACKAGE_RECOMMENDS "ca-certificates, liblinear-tools, qt6-wayland")
set(CPACK_DEBIAN_APP_PACKAGE_SUGGESTS parallel)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libsmop-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The numerical core as a static library, with its header and CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libeigen3-dev, libhwy-dev")
include(CPack)
