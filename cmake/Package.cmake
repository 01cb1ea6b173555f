# The Debian package, which scripts/package builds. Kernels for this machine alone could crash on another.
if(NOT HEART_EM_PORTABLE)
  return()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME heart-em)
set(CPACK_PACKAGE_CONTACT "the heart_em authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"Simulates the electrophysiology, the contraction and the circulation of a
heart, and writes a report of each run. It has example cases, a manual, a
Python package, and a library that interpolates between meshes.
This is research software, and no medical device.")

# dpkg-shlibdeps adds the libraries that we link. Of the builds of OpenBLAS, the serial one suits one rank a core.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0-serial, openmpi-bin, python3 (>= 3.10), python3-jinja2, \
python3-matplotlib (>= 3.6), python3-numpy, python3-pil, python3-scipy, python3-yaml")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libopenmpi-dev, paraview")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/debian/postinst ${CMAKE_CURRENT_LIST_DIR}/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)
