/* Verilator's headers, set up for life inside another program. They are precompiled once. */
#ifndef MMULAB_RUNTIME_H
#define MMULAB_RUNTIME_H

/* Standard output belongs to the report, so $display goes to standard error. */
#define VL_PRINTF(...)           fprintf(stderr, __VA_ARGS__)
#define VL_VPRINTF(format, list) vfprintf(stderr, format, list)

/* runtime.cpp has these: they end the simulation, not the program. */
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL

#include <verilated.h>
#include <verilated_dpi.h>
#if __has_include(<verilated_syms.h>)
#include <verilated_syms.h>
#endif

#include <stdexcept>

#endif
