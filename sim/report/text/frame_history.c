#include "sim/report/text/frame_history.h"

#include "model/base/allocate.h"
#include "sim/host/quote.h"

#include <inttypes.h>
#include <stdlib.h>

enum column {
    COLUMN_NUMBER,
    COLUMN_PROCESS,
    COLUMN_PAGE,
    COLUMN_TLB,
    COLUMN_RESULT,
    COLUMN_VICTIM,
    COLUMN_FRAME,
    COLUMN_COUNT = COLUMN_FRAME + FRAMES_SHOWN
};

struct frame_row {
    char *cells[COLUMN_COUNT]; /* NULL where there is nothing to say */
    frame_t frame;             /* the one referenced */
};

struct phrase frame_history_page(const struct frame_history *table, page_t page)
{
    struct phrase result;

    snprintf(result.text, sizeof result.text, table->hex_pages ? "0x%" PRIx64 : "%" PRIu64, page);
    return result;
}

/* Another process's page has its owner's name in front. */
static char *frame_cell(const struct frame_history *table, const struct reference_event *reference,
                        frame_t frame)
{
    const char *owner = NULL;
    page_t page = table->run->page_in(table->run, frame, &owner);

    if (page == NO_PAGE)
        return NULL;
    if (owner && strcmp(owner, reference->process) != 0)
        return format_text("%s:%s ", owner, frame_history_page(table, page).text);
    return format_text("%s%c", frame_history_page(table, page).text,
                       frame == reference->frame ? '*' : ' ');
}

void frame_history_add(struct frame_history *table, const struct reference_event *reference,
                       bool completed)
{
    static const char *const results[] = {"hit", "minor fault", "fault", "invalid"};
    page_t page = reference->va >> log2_of(table->config->mmu.page_size);

    table->rows = make_room(table->rows, table->count, &table->capacity, sizeof *table->rows);

    struct frame_row *row = &table->rows[table->count++];
    *row = (struct frame_row){.frame = reference->frame};
    row->cells[COLUMN_NUMBER] = format_text("%" PRIu64, reference->number);
    row->cells[COLUMN_PROCESS] = copy_text(reference->process);
    table->several_processes |=
        strcmp(reference->process, table->rows[0].cells[COLUMN_PROCESS]) != 0;
    row->cells[COLUMN_PAGE] = format_text("%s%c", frame_history_page(table, page).text,
                                          reference->op == ACCESS_STORE ? 'w' : ' ');
    row->cells[COLUMN_TLB] = copy_text(reference->tlb_hit ? "hit" : "miss");
    row->cells[COLUMN_RESULT] = copy_text(
        completed || reference->fault == FAULT_INVALID ? results[reference->fault] : "unfinished");
    if (reference->victim != NO_PAGE)
        row->cells[COLUMN_VICTIM] = copy_text(frame_history_page(table, reference->victim).text);
    for (frame_t frame = 0; frame < min_u64(table->config->paging.frames, FRAMES_SHOWN); frame++)
        row->cells[COLUMN_FRAME + frame] = frame_cell(table, reference, frame);
}

static struct phrase heading_of(enum column column)
{
    static const char *const names[] = {"reference", "process", "page ", "TLB", "result", "victim"};
    struct phrase heading;

    if (column < COLUMN_FRAME)
        snprintf(heading.text, sizeof heading.text, "%s", names[column]);
    else
        snprintf(heading.text, sizeof heading.text, "f%u ", column - COLUMN_FRAME);
    return heading;
}

/* Not a frame that was never used, the name of the only process, or a TLB that is not there. */
static bool is_telling(const struct frame_history *table, enum column column)
{
    if (column == COLUMN_PROCESS)
        return table->several_processes;
    if (column == COLUMN_TLB)
        return table->config->mmu.tlb_entries != 0;
    for (size_t i = 0; i < table->count; i++) {
        if (table->rows[i].cells[column])
            return true;
    }
    return column < COLUMN_FRAME;
}

static int width_of(const struct frame_history *table, enum column column)
{
    int width = (int)strlen(heading_of(column).text);

    for (size_t i = 0; i < table->count; i++) {
        const char *cell = table->rows[i].cells[column];

        if (cell && printed_width(cell) > width)
            width = printed_width(cell);
    }
    return width;
}

/* A NULL row prints the headings. */
static void print_row(FILE *out, const struct frame_row *row, const int *widths)
{
    int gap = 0;

    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        struct phrase heading = heading_of(column);
        const char *cell = row ? row->cells[column] : heading.text;

        if (!widths[column])
            continue;
        if (!cell)
            cell = column < COLUMN_FRAME ? "" : ". ";

        /* Spaces at the end of a cell are owed to the next, so that no line ends in one. */
        char *safe = printable(cell);
        int length = (int)strlen(safe);
        bool padded = length && safe[length - 1] == ' ';

        gap += 2 + widths[column] - printed_width(cell);
        if (length) {
            fprintf(out, "%*s%.*s", gap, "", length - padded, safe);
            gap = padded;
        }
        free(safe);
    }
    fputc('\n', out);
}

void frame_history_print(FILE *out, const struct frame_history *table)
{
    int widths[COLUMN_COUNT];
    bool beyond = false;

    if (!table->count)
        return;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        widths[column] = is_telling(table, column) ? width_of(table, column) : 0;

    fputs("The page in each frame after each reference (* is the frame used, w a write)\n", out);
    print_row(out, NULL, widths);
    for (size_t i = 0; i < table->count; i++) {
        print_row(out, &table->rows[i], widths);
        beyond |= table->rows[i].frame != NO_FRAME && table->rows[i].frame >= FRAMES_SHOWN;
    }
    if (beyond)
        fprintf(out, "  Only the first %d frames are shown.\n", FRAMES_SHOWN);
    fputc('\n', out);
}

void frame_history_free(struct frame_history *table)
{
    for (size_t i = 0; i < table->count; i++) {
        for (enum column column = 0; column < COLUMN_COUNT; column++)
            free(table->rows[i].cells[column]);
    }
    free(table->rows);
}
