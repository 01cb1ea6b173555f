# What `cmake --install` copies. All paths within it are relative, so the prefix can be moved.
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DOCDIR share/doc/heart-em CACHE PATH "The manual")
include(GNUInstallDirs)

set(private_folder ${CMAKE_INSTALL_LIBDIR}/heart_em)
set(data_folder ${CMAKE_INSTALL_DATADIR}/heart_em)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/heart_em)
set(python_folder lib/python3/dist-packages)
set(staging_folder ${PROJECT_BINARY_DIR}/to_install)

# Sets <result> to the path from one folder of the installation to another.
function(heart_em_installed_path result from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY ${from} OUTPUT_VARIABLE path)
  set(${result} ${path} PARENT_SCOPE)
endfunction()

# Installs <target> in <folder>, and those of our libraries that it needs, with their copies, in the private folder.
function(heart_em_install target folder)
  get_target_property(installed ${target} HEART_EM_INSTALLED)
  if(installed)
    return()
  endif()
  heart_em_installed_path(to_private ${folder} ${private_folder})
  set_target_properties(${target} PROPERTIES HEART_EM_INSTALLED ON
    INSTALL_RPATH "$ORIGIN/${to_private};${CMAKE_INSTALL_RPATH}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${target} DESTINATION ${folder})

  foreach(level IN LISTS HEART_EM_LEVELS)
    if(TARGET ${target}_${level})
      heart_em_install(${target}_${level} ${private_folder}/glibc-hwcaps/${level})
    endif()
  endforeach()
  get_target_property(libraries ${target} LINK_LIBRARIES)
  list(FILTER libraries INCLUDE REGEX "^heart_")
  foreach(library IN LISTS libraries)
    heart_em_install(${library} ${private_folder})
  endforeach()
endfunction()

# The programs
foreach(program heart_em heart_cell heart_mesh heart_transfer)
  heart_em_install(${program} ${CMAKE_INSTALL_BINDIR})
endforeach()
heart_em_installed_path(package_folder ${CMAKE_INSTALL_BINDIR} ${python_folder})
configure_file(apps/heart_report/heart_report.in ${staging_folder}/heart_report @ONLY)
install(PROGRAMS ${staging_folder}/heart_report TYPE BIN)
install(DIRECTORY postprocess/heart_em DESTINATION ${python_folder} PATTERN __pycache__ EXCLUDE)

# The cases and the manual
install(DIRECTORY params examples DESTINATION ${data_folder})
install(PROGRAMS scripts/slurm_job DESTINATION ${data_folder}/scripts)
install(FILES README.md LICENSE CITATION.cff cmake/debian/copyright TYPE DOC)
install(DIRECTORY docs TYPE DOC)
configure_file(cmake/InstallSchema.cmake.in ${staging_folder}/InstallSchema.cmake @ONLY)
install(SCRIPT ${staging_folder}/InstallSchema.cmake)

# The transfer library, for find_package
heart_em_install(heart_em_transfer ${CMAKE_INSTALL_LIBDIR})
install(DIRECTORY lib/public/heart_em TYPE INCLUDE)
get_target_property(transfer_version heart_em_transfer SOVERSION)
configure_package_config_file(cmake/heart_emConfig.cmake.in ${staging_folder}/heart_emConfig.cmake
  INSTALL_DESTINATION ${config_folder} PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(${staging_folder}/heart_emConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${staging_folder}/heart_emConfig.cmake ${staging_folder}/heart_emConfigVersion.cmake
  DESTINATION ${config_folder})
