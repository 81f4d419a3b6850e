#include "sim/report/wave/boot_signals.h"

/* A trap takes no time, so its cause is shown during the handler's first references. */
enum { TRAP_REFERENCES = 4 };

void boot_signals_add(struct boot_signals *signals, struct wave_file *file)
{
    wave_file_add_probes(file, &(struct probe){"hart.pc", 64, &signals->pc}, 1);
    wave_file_add_text(file, "hart.symbol", &signals->symbol);
    wave_file_add_painted(file, "hart.privilege", &signals->privilege);
    wave_file_add_painted(file, "hart.trap", &signals->trap.text);
}

void boot_signals_begin(struct boot_signals *signals, const struct board *board)
{
    signals->traps = board_hart(board).traps;
}

static void show_trap(struct boot_signals *signals, const struct core_status *hart)
{
    uint64_t cause = hart->last_trap.cause;

    if (hart->traps != signals->traps) {
        signals->traps = hart->traps;
        signals->trap_shown_until = hart->references + TRAP_REFERENCES;
        set_label(&signals->trap, "%s%s", cause & CAUSE_INTERRUPT ? PAINT_AMBER : PAINT_RED,
                  cause_name(cause));
    } else if (hart->references >= signals->trap_shown_until) {
        signals->trap.text = NULL;
    }
}

void boot_signals_update(struct boot_signals *signals, const struct board *board)
{
    static const char *const privileges[] = {
        [PRIVILEGE_USER] = PAINT_GREEN "user",
        [PRIVILEGE_SUPERVISOR] = PAINT_BLUE "supervisor",
        [PRIVILEGE_MACHINE] = PAINT_PURPLE "machine",
    };
    struct core_status hart = board_hart(board);

    signals->pc = hart.pc;
    signals->privilege = privileges[hart.privilege];
    signals->symbol = board_symbol(board, hart.pc, &(uint64_t){0});
    show_trap(signals, &hart);
}
