# cmake -DSOURCE=DIR -DHEADER=FILE -P Revision.cmake

set(revision "")
# Without a .git of its own, the source could lie within somebody else's repository.
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git describe --always --dirty --tags --abbrev=12
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE revision
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(revision STREQUAL "")
  set(revision unknown)
endif()
string(REGEX REPLACE "[^A-Za-z0-9._+/-]" "_" revision "${revision}")
file(CONFIGURE OUTPUT ${HEADER} CONTENT "#define HB_REVISION \"${revision}\"\n")
