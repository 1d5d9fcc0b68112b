find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport Svg)
find_package(QCustomPlotQt6 QUIET)
if(NOT QCustomPlotQt6_FOUND)
  # Only Debian gives it a package file.
  find_path(QCUSTOMPLOT_HEADERS qcustomplot.h REQUIRED)
  find_library(QCUSTOMPLOT_LIBRARY NAMES qcustomplot2 qcustomplot REQUIRED)
  add_library(QCustomPlotQt6::QCustomPlotQt6 INTERFACE IMPORTED)
  target_include_directories(QCustomPlotQt6::QCustomPlotQt6 INTERFACE ${QCUSTOMPLOT_HEADERS})
  target_link_libraries(QCustomPlotQt6::QCustomPlotQt6 INTERFACE ${QCUSTOMPLOT_LIBRARY} Qt6::PrintSupport)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS document/*pp pages/*pp plots/*pp report/*pp widgets/*pp window/*pp)
add_library(rookery_ui STATIC ${sources})
set_target_properties(rookery_ui PROPERTIES AUTOMOC ON)
target_include_directories(rookery_ui PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rookery_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
target_link_libraries(rookery_ui PUBLIC rookery_engine Qt6::Widgets PRIVATE Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
target_precompile_headers(rookery_ui PRIVATE <QApplication> <QComboBox> <QGridLayout> <QListWidget> <QPushButton> <QTableView>
                          <boost/random/mersenne_twister.hpp> <fmt/format.h> <filesystem> <stop_token> <variant>)
# The front end spends its time in Qt and in the engine, so it is compiled for a quick build.
target_compile_options(rookery_ui PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)

file(GLOB resources CONFIGURE_DEPENDS ../resources/*.qss ../resources/*.svg)
file(GLOB examples CONFIGURE_DEPENDS ../examples/*.rookery ../examples/labs/*.rookery ../examples/studies/*.study
     ../docs/*.md ../docs/*.png)
qt_add_resources(rookery_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${resources})
qt_add_resources(rookery_ui examples PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${examples})

add_executable(rookery-window WIN32 main.cpp ${utf8_manifest})
set_target_properties(rookery-window PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(rookery-window PRIVATE rookery_ui)
add_dependencies(rookery rookery-window)
