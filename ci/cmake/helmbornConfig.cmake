# find_package(helmborn) gives the helmborn:: targets and the function helmborn_add_cases.

include("${CMAKE_CURRENT_LIST_DIR}/helmbornTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/HelmbornCases.cmake")
