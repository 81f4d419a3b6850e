#include "sim/boot/board.h"

#include "model/base/allocate.h"
#include "model/dev/board/addresses.h"
#include "sim/boot/console/console.h"
#include "sim/boot/console/terminal.h"
#include "sim/boot/devices.h"
#include "sim/boot/load/loader.h"
#include "sim/host/figures.h"

#include <inttypes.h>
#include <stdlib.h>

/* After printing this, Linux spins for ever with its interrupts on. */
#define LINUX_PANIC "---[ end Kernel panic"

enum { MARKER_FROM, MARKER_UNTIL, MARKER_PANIC, MARKER_COUNT };

struct board {
    const struct boot_options *options;
    struct error *error;

    struct ram ram;
    struct drive drive;
    struct loaded loaded;
    struct timers timers;
    struct core *core;
    struct devices devices;
    struct console console;
    struct marker markers[MARKER_COUNT];

    struct board_port port;
    struct observer observer;
    struct run_view view;
    enum ending ending;
    bool interrupted;
};

/* ---- What the hart asks of the board ---- */

static struct board *board_at(struct board_port *port)
{
    return CONTAINER_OF(port, struct board, port);
}

static bool load(struct board_port *port, paddr_t address, unsigned size, uint64_t *value)
{
    return devices_load(&board_at(port)->devices, address, size, value);
}

static bool store(struct board_port *port, paddr_t address, unsigned size, uint64_t value)
{
    return devices_store(&board_at(port)->devices, address, size, value);
}

static void tohost_written(struct board_port *port)
{
    struct board *board = board_at(port);

    devices_accept(&board->devices,
                   tohost_obey(&board->loaded.host, &board->ram, &board->console.port));
}

static uint64_t present_time(struct board_port *port)
{
    return clint_time(&board_at(port)->devices.clint);
}

static cycles_t cycle_of_time(struct board_port *port, uint64_t time)
{
    return clint_cycle_of(&board_at(port)->devices.clint, time);
}

static bool disk_is_busy(struct board_port *port)
{
    return virtio_disk_requests(&board_at(port)->devices.disk) > 0;
}

static bool may_interrupt(struct board_port *port, uint64_t lines)
{
    return devices_may_interrupt(&board_at(port)->devices, lines);
}

static bool heed_keyboard(struct board *board)
{
    board->interrupted = terminal_interrupted();
    if (board->interrupted)
        core_end(board->core, ENDED_UNTIL);
    return board->interrupted;
}

static bool hart_waits(struct board_port *port, cycles_t until)
{
    if (until != NEVER && !disk_is_busy(port))
        console_doze(&board_at(port)->console);
    return heed_keyboard(board_at(port));
}

static const char *symbol(struct board_port *port, vaddr_t address, uint64_t *offset)
{
    return board_symbol(board_at(port), address, offset);
}

/* ---- Watching the run ---- */

static void on_event(struct observer *observer, const struct event *event)
{
    struct board *board = CONTAINER_OF(observer, struct board, observer);

    if (event->kind == EVENT_WARM) {
        board->devices.disk.bytes_read = board->devices.disk.bytes_written = 0;
        return;
    }
    console_flush(&board->console);
    heed_keyboard(board);
}

static void on_marker(struct console *console, const struct marker *marker)
{
    struct board *board = CONTAINER_OF(console, struct board, console);

    if (marker == &board->markers[MARKER_FROM])
        core_restart_counters(board->core);
    else
        core_end(board->core, marker == &board->markers[MARKER_UNTIL] ? ENDED_UNTIL : ENDED_FAILED);
}

static struct os_status status(const struct run_view *view)
{
    const struct virtio_disk *disk = &view->board->devices.disk;
    struct core_status hart = board_hart(view->board);
    enum disk_activity transfer = disk->timed.write ? DISK_WRITING : DISK_READING;

    return (struct os_status){
        .now = *core_clock(view->board->core),
        .references = hart.references,
        .activity = hart.waiting ? OS_WAITING : OS_NONE,
        .process = privilege_name(hart.privilege),
        .fault_page = NO_PAGE,
        .victim_page = NO_PAGE,
        .disk = disk->state == VIRTIO_IDLE ? DISK_IDLE : transfer,
        .disk_queue = virtio_disk_requests(disk),
    };
}

/* Only the guest's kernel knows its pages and its processes. */
static page_t no_page(const struct run_view *view, frame_t frame, const char **process)
{
    (void)view, (void)frame;
    *process = NULL;
    return NO_PAGE;
}

static const struct process_result *no_processes(const struct run_view *view, size_t *count)
{
    (void)view;
    *count = 0;
    return NULL;
}

/* ---- From start to end ---- */

static bool fill_memory(struct board *board, const struct config *config)
{
    const struct boot_options *options = board->options;

    if (!ram_create(&board->ram, RAM_BASE, config->partitions.memory, &(struct error){0}))
        return fail(board->error, "--memory %s: this computer will not reserve that much",
                    format_size(config->partitions.memory).text);
    return load_guest(options, config, &board->ram, &board->loaded, board->error) &&
           (!options->drive ||
            drive_open(&board->drive, options->drive, options->write_drive, board->error));
}

static bool create_core(struct board *board, const struct config *config,
                        const struct engine_options *engine)
{
    board->port = (struct board_port){
        .load = load,
        .store = store,
        .tohost_written = tohost_written,
        .time = present_time,
        .cycle_of_time = cycle_of_time,
        .may_interrupt = may_interrupt,
        .wait = hart_waits,
        .disk_is_busy = disk_is_busy,
        .symbol = symbol,
    };
    board->core = core_create(&(struct core_setup){
        .config = config,
        .engine = engine,
        .ram = &board->ram,
        .timers = &board->timers,
        .board = &board->port,
        .tohost = board->loaded.host.tohost,
        .explain_faults = board->options->explain_faults,
        .check_fences = board->options->check_fences,
        .messages = stderr,
        .error = board->error,
    });
    return board->core != NULL;
}

static void connect_all(struct board *board, const struct config *config)
{
    board->devices = (struct devices){
        .config = config,
        .core = board->core,
        .ram = &board->ram,
        .timers = &board->timers,
        .console = &board->console.port,
        .drive = board->options->drive ? &board->drive : NULL,
    };
    devices_connect(&board->devices);
    board->view = (struct run_view){
        .config = config,
        .counters = core_counters(board->core),
        .observers = core_observers(board->core),
        .engine = core_engine(board->core),
        .ram = &board->ram,
        .board = board,
        .status = status,
        .page_in = no_page,
        .processes = no_processes,
    };
    board->observer = (struct observer){
        .wanted = EVENT_BIT(EVENT_PROGRESS) | EVENT_BIT(EVENT_WARM),
        .notify = on_event,
    };
    observers_add(board->view.observers, &board->observer);
}

struct board *board_create(const struct boot_options *options, const struct config *config,
                           const struct engine_options *engine, struct error *error)
{
    struct board *board = allocate(1, sizeof *board);

    board->options = options;
    board->error = error;
    timers_init(&board->timers);
    if (!fill_memory(board, config) || !create_core(board, config, engine)) {
        board_destroy(board);
        return NULL;
    }
    connect_all(board, config);
    return board;
}

void board_destroy(struct board *board)
{
    if (!board)
        return;
    if (board->core)
        core_destroy(board->core);
    drive_close(&board->drive);
    symbols_free(&board->loaded.symbols);
    ram_destroy(&board->ram);
    free(board);
}

static bool never_came(const struct marker *marker)
{
    return marker->text && !marker->seen;
}

void board_run(struct board *board, FILE *console, struct progress *progress, bool report_follows)
{
    const struct loaded *loaded = &board->loaded;

    board->markers[MARKER_FROM].text = board->options->from;
    board->markers[MARKER_UNTIL].text = board->options->until;
    board->markers[MARKER_PANIC].text = LINUX_PANIC;
    board->console =
        (struct console){console, progress, board->markers, MARKER_COUNT, .on_marker = on_marker};
    console_open(&board->console);
    board->ending =
        core_run(board->core, loaded->entry, loaded->device_tree, loaded->firmware_info);
    console_close(&board->console, report_follows);
    if (never_came(&board->markers[MARKER_FROM]) && !failed(board->error))
        core_restart_counters(board->core);
}

static void print_notes(const struct board *board)
{
    if (never_came(&board->markers[MARKER_FROM]))
        fputs("note: the guest never printed the text of --from, so nothing was counted\n", stderr);
    if (board->devices.disk.misuse)
        fprintf(stderr, "note: the guest gave the disk %s, which it refused\n",
                board->devices.disk.misuse);
    if (board->console.late_input && !board->console.keyboard)
        fputs("note: the run went on without waiting for its input, so it may not repeat exactly\n",
              stderr);
}

void board_judge(const struct board *board)
{
    const struct verdict *verdict = &board->devices.verdict;
    uint64_t stale_uses = core_own_counters(board->core)->stale_uses;

    print_notes(board);
    if (board->ending == ENDED_STUCK)
        fail_check(board->error, "the guest is stuck: %s", core_why_stuck(board->core));
    else if (board->ending == ENDED_FAILED && verdict->kind == VERDICT_FAIL)
        fail_check(board->error, "the guest reported a failure, with code %" PRIu64, verdict->code);
    else if (board->ending == ENDED_FAILED && verdict->kind == VERDICT_RESET)
        fail_check(board->error, "the guest asked for a reset, which counts as a failure");
    else if (board->ending == ENDED_FAILED)
        fail_check(board->error, "the guest's kernel panicked");
    else if (stale_uses)
        fail_check(board->error, "--check-fences found %s of a stale TLB entry",
                   counted(stale_uses, "use").text);
}

/* ---- For reports ---- */

const struct run_view *board_view(const struct board *board)
{
    return &board->view;
}

struct board_status board_status(const struct board *board)
{
    static const char *const endings[] = {
        [ENDED_POWEROFF] = "poweroff", [ENDED_UNTIL] = "until", [ENDED_LIMIT] = "limit",
        [ENDED_FAILED] = "failed",     [ENDED_STUCK] = "stuck",
    };
    bool interrupted = board->interrupted && board->ending == ENDED_UNTIL;

    return (struct board_status){
        .ended = interrupted ? "interrupted" : endings[board->ending],
        .firmware = board->loaded.firmware,
        .counters = core_own_counters(board->core),
        .disk_bytes_read = board->devices.disk.bytes_read,
        .disk_bytes_written = board->devices.disk.bytes_written,
        .mid_line = board->console.mid_line,
    };
}

struct core_status board_hart(const struct board *board)
{
    return core_status(board->core);
}

const char *board_symbol(const struct board *board, vaddr_t address, uint64_t *offset)
{
    const struct symbol *found = symbols_at(&board->loaded.symbols, address);

    *offset = found ? address - found->address : 0;
    return found ? found->name : NULL;
}

double board_fault_service_cycles(const struct board *board)
{
    uint64_t served = core_own_counters(board->core)->faults_served;

    return served ? (double)core_counters(board->core)->fault_cycles / (double)served : 0;
}
