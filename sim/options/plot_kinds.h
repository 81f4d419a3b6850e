/* The values of --plot-kind. */
#pragma once

enum plot_kind {
    PLOT_AUTO,
    PLOT_EAT,
    PLOT_FAULTS,
    PLOT_CYCLES,
    PLOT_UTILIZATION,
    PLOT_MEMORY,
    PLOT_BUSY, /* PLOT_CYCLES without the waits */
    PLOT_EAT_BY_REFERENCE,
};

/* In the order of enum plot_kind. A sweep also takes the name of any counter. */
#define PLOT_KINDS "auto eat faults cycles utilization memory busy eat-by-reference"
