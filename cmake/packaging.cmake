include(GNUInstallDirs)

install(TARGETS rookery rookery-window)
# Side by side as in the source, so that the manual's links hold.
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/rookery)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/rookery RENAME copyright)
if(UNIX AND NOT APPLE)
  install(FILES resources/rookery.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
  install(FILES resources/rookery.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
  install(FILES resources/rookery.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
  set(CPACK_GENERATOR DEB)
else()
  set(CPACK_GENERATOR ZIP)
endif()
if(UNIX)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS resources/rookery.1)
  file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/rookery.1.gz PATHS ${PROJECT_SOURCE_DIR}/resources/rookery.1
       FORMAT raw COMPRESSION GZip)
  install(FILES ${PROJECT_BINARY_DIR}/rookery.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_PACKAGE_NAME rookery)
set(CPACK_PACKAGE_CONTACT "The Rookery developers" CACHE STRING "The maintainer that a package names")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Bayesian population modelling by pointing and clicking")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Fits, checks and compares population models for a table of counts, projects
the population under harvests, and weighs decisions.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded while the program runs, and so is not among its libraries. From Qt 6.7 the SVG plugins come apart.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-svg-plugins | libqt6svg6 (<< 6.7), fonts-inter, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "shared-mime-info, hicolor-icon-theme")
include(CPack)
