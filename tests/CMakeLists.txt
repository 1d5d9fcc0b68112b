find_package(Catch2 REQUIRED)

# Tests spend their time in the engine, so they are compiled for a quick build.
add_compile_options($<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)

add_library(rookery_test_support STATIC support/fixtures.cpp support/every_model.cpp support/r_answers.cpp
            calibration/designs.cpp calibration/further_designs.cpp calibration/multimodal.cpp calibration/ranks.cpp)
if(NOT MSVC)
  # Its quadrature is the exception.
  set_source_files_properties(calibration/multimodal.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)
endif()
target_include_directories(rookery_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rookery_test_support PRIVATE ROOKERY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(rookery_test_support PUBLIC rookery_engine)

set(layers math table project model sampling analysis cli calibration)
list(TRANSFORM layers APPEND "/*_test.cpp" OUTPUT_VARIABLE patterns)
file(GLOB engine_tests CONFIGURE_DEPENDS ${patterns})
add_library(catch_session STATIC support/catch_session.cpp)
target_include_directories(catch_session PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(catch_session PUBLIC Catch2::Catch2)
add_executable(engine_tests support/main.cpp ${engine_tests})
target_link_libraries(engine_tests PRIVATE rookery_test_support catch_session)
target_precompile_headers(engine_tests PRIVATE support/catch.hpp <nlohmann/json.hpp> <fmt/format.h> <filesystem> <variant>)
foreach(layer ${layers})
  add_test(NAME ${layer} COMMAND engine_tests "[${layer}]")
endforeach()

# These need the independent answers beside the checkout, and report themselves as skipped without them.
function(add_shared_test name)
  add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/with-shared ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

add_shared_test(published_files $<TARGET_FILE:engine_tests> "[shared]")
add_shared_test(awkward_tables ../shared/check-tables $<TARGET_FILE:rookery>)
add_shared_test(bare_tables ../shared/check-reference $<TARGET_FILE:rookery> one_empty_site escapement)
add_shared_test(management ../shared/check-reference $<TARGET_FILE:rookery> no_data_pva harvest_rules extinct grizzly_take late_colony
                steady_decline)
add_shared_test(many_sites ../shared/check-reference $<TARGET_FILE:rookery> flat_sites skylark_index shared_years)
add_shared_test(further_models ../shared/check-reference $<TARGET_FILE:rookery> woodchat small_counts typed_albacore)
add_shared_test(bigeye tests/reference-bigeye $<TARGET_FILE:rookery>)
set(reference_cases stock_dove grizzly grizzly_change albacore redstart gray_whale wildebeest moose_lag crane_allee wild_dogs sockeye)
foreach(seed 1 2)
  add_shared_test(reference_seed_${seed} tests/reference-with-seed $<TARGET_FILE:rookery> ${seed} ${reference_cases})
endforeach()

add_shared_test(reference_populations tests/reference-with-seed $<TARGET_FILE:rookery> 1 harbor_seals catastrophes)
foreach(seed 1 2)
  add_shared_test(hard_posteriors_seed_${seed} tests/reference-with-seed $<TARGET_FILE:rookery> ${seed} five_allee_sites age_ipm
                  surveys_harvest stage_harvest_exact)
endforeach()
add_shared_test(catch_before_index ../shared/check-reference $<TARGET_FILE:rookery> catch_before_index)

add_executable(write_exports write_exports.cpp)
target_link_libraries(write_exports PRIVATE rookery_test_support)
add_executable(calibration_table calibration/table.cpp)
target_link_libraries(calibration_table PRIVATE rookery_test_support)
add_executable(modes_table calibration/modes_table.cpp)
target_link_libraries(modes_table PRIVATE rookery_test_support)

find_package(benchmark REQUIRED)
add_executable(engine_benchmark benchmarks/engine_benchmark.cpp)
target_link_libraries(engine_benchmark PRIVATE rookery_test_support benchmark::benchmark_main)

if(NOT ROOKERY_WINDOW)
  return()
endif()
find_package(Qt6 6.4 REQUIRED COMPONENTS Test Widgets)
add_library(rookery_driver STATIC ui/driver.cpp)
target_link_libraries(rookery_driver PUBLIC rookery_test_support rookery_ui Qt6::Test)
file(GLOB window_tests CONFIGURE_DEPENDS ui/*_test.cpp)
add_executable(window_tests ui/main.cpp ${window_tests})
target_link_libraries(window_tests PRIVATE rookery_driver catch_session)
add_test(NAME report_is_handed_over COMMAND rookery report ${PROJECT_SOURCE_DIR}/examples/albacore.rookery --out handed_over.html)
add_test(NAME ui COMMAND window_tests "[ui]")
add_shared_test(reference_projects_in_the_window $<TARGET_FILE:window_tests> "[shared]")

add_executable(screenshots ui/screenshots.cpp)
target_link_libraries(screenshots PRIVATE rookery_driver)
add_executable(window_benchmark benchmarks/window_benchmark.cpp)
target_link_libraries(window_benchmark PRIVATE rookery_driver)
