find_package(pagmo REQUIRED CONFIG)
add_compile_options(-O3)

add_executable(nsga2 nsga2.cpp)
target_link_libraries(nsga2 PRIVATE smop_engine Pagmo::pagmo)

add_executable(read_time read_time.cpp)
target_link_libraries(read_time PRIVATE smop_engine)

add_executable(responsiveness responsiveness.cpp)
target_link_libraries(responsiveness PRIVATE smop_ui Qt6::Test)

add_custom_target(benchmarks DEPENDS smop nsga2 read_time responsiveness)
