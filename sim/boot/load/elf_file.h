/* Reads a 64-bit RISC-V ELF file. */
#pragma once

#include "sim/boot/load/program.h"

#define ELF_MAGIC "\177ELF"

/* Fills in the segments, the entry and the symbols of a program whose file is open. */
bool elf_read(struct program *program, struct error *error);
