cmake_minimum_required(VERSION 3.16)
project(two_sensors LANGUAGES CXX)

find_package(smop 1 REQUIRED)
add_executable(two_sensors two_sensors.cpp)
target_link_libraries(two_sensors PRIVATE smop::smop)
