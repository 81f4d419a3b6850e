# `mmulab boot` reads ELF files with libelf, and writes the device tree with libfdt.

BUILD_PACKAGES += libelf-dev libfdt-dev
TEST_PACKAGES  += libelf-dev libfdt-dev gcc-riscv64-linux-gnu opensbi
RUN_PACKAGES   += libelf-dev libfdt-dev
LDLIBS         += -lelf -lfdt
