foreach(name units document volume case)
  hb_add_unit_test(input_${name} SOURCES test_${name}.c LIBRARIES hb_scratch)
endforeach()
