# All that `make run` needs, for any Linux and with no root. See docs/install.md.
name: mmulab
channels:
  - conda-forge
  - nodefaults
dependencies:
  # Building
  - make
  - c-compiler
  - libarchive
  - jansson
  - zlib
  - zstd
  - libiconv
  - elfutils
  - libfdt
  # Simulating the Verilog
  - verilator >=5.006
  - cxx-compiler
  # Waveforms, plots and traced programs
  - gtkwave
  - gnuplot >=5.4
  - valgrind
