hb_add_unit_test(checkpoints SOURCES test_checkpoints.c trial.c LIBRARIES hb_program_support)

if(MPI_C_FOUND)
  hb_add_unit_test(ranks SOURCES test_ranks.c trial.c LIBRARIES hb_program_support LABELS mpi)
endif()
if(TARGET test_ranks)
  target_compile_definitions(test_ranks PRIVATE LAUNCHER="${MPIEXEC_EXECUTABLE}")
endif()
