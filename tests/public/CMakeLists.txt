heart_em_test(public SOURCES transfer_test.cc LINK heart_em_transfer RANKS 1 2 3)

# The test of the installation builds and runs this. It stands here so that the linter finds its flags.
add_library(transfer_example OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/transfer/hairpin.cc)
target_link_libraries(transfer_example PRIVATE heart_em_transfer)
