/* What settles an ambiguous trace. Each is the user's text, or NULL to detect it. */
#pragma once

#include <stdbool.h>

struct trace_options {
    const char *format;  /* --format: one of TRACE_FORMATS */
    const char *radix;   /* --radix: one of TRACE_RADIXES */
    const char *columns; /* --columns: what each field is, as in "-,op,address,size" */
    const char *ops;     /* --ops: what each operation means, as in "0=w,1=r" */
    bool skip_text;      /* --skip-text: any line that is not a reference is counted, not refused */
};

#define TRACE_FORMATS                                                                              \
    "auto addresses pages csv scenario champsim cloudsuite lackey pin dinero spike qemu gem5 "     \
    "drmemtrace perf ramulator"
#define TRACE_RADIXES "auto hex decimal"
