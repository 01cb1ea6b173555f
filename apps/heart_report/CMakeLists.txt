# The first python3 on the PATH may be one that lacks the system's packages.
if(NOT HEART_EM_PYTHON)
  find_program(first_python python3 NO_CACHE)
  foreach(candidate /usr/bin/python3 ${first_python})
    execute_process(COMMAND ${candidate} -c "import jinja2, matplotlib, numpy, scipy, yaml" RESULT_VARIABLE failed ERROR_QUIET)
    if(NOT failed)
      set(HEART_EM_PYTHON ${candidate} CACHE FILEPATH "A Python with the packages of postprocess/" FORCE)
      break()
    endif()
  endforeach()
endif()
if(NOT HEART_EM_PYTHON)
  message(FATAL_ERROR "No Python has NumPy, SciPy, Matplotlib, Jinja2 and PyYAML. Run scripts/setup, or set HEART_EM_PYTHON.")
endif()

file(RELATIVE_PATH package_folder ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${PROJECT_SOURCE_DIR}/postprocess)
configure_file(heart_report.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/heart_report @ONLY)

# heart_em_python_test(<name> <folder> [<variable>=<value> ...]): the pytest tests of a folder.
function(heart_em_python_test name folder)
  add_test(NAME ${name} COMMAND ${HEART_EM_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${folder})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900
    SKIP_REGULAR_EXPRESSION "\n[0-9]+ (passed, [0-9]+ )?skipped(, [0-9]+ warnings?)? in"
    ENVIRONMENT "${HEART_EM_TEST_ENVIRONMENT};PYTHONPATH=${PROJECT_SOURCE_DIR}/postprocess:${PROJECT_SOURCE_DIR};${ARGN}")
endfunction()
