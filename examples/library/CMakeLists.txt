cmake_minimum_required(VERSION 3.16)
project(cheapest_hotels LANGUAGES CXX)

find_package(formsql 0.1 REQUIRED)

add_executable(cheapest_hotels cheapest_hotels.cpp)
target_link_libraries(cheapest_hotels PRIVATE formsql::formsql)
