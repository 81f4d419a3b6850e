#include "sim/input/trace/refs.h"

#include "model/base/allocate.h"
#include "sim/input/detect/tally.h"
#include "sim/input/forms/page_string.h"

/* An exercise has fewer pages than this. */
#define LARGE_PAGE_NUMBER 4096U

static void settle_numbers(const char *refs, struct layout *layout)
{
    struct tally tally = {0};
    struct string_item item;
    bool is_named = layout->unit != UNIT_UNKNOWN;

    while (next_string_item(layout, &refs, &item))
        tally_add(&tally, item.number, &layout->codes);
    if (layout->unit == UNIT_ADDRESSES)
        decide_numbers(&tally, ALONE, layout);
    else
        layout->unit = UNIT_PAGES;
    layout->radix = layout->radix ? layout->radix : 10;
    if (layout->unit == UNIT_PAGES && tally.numbers == 1 && !tally.marked && tally.characters > 3)
        add_doubt(layout, "this was read as one page; pages are separated by spaces or commas, as "
                          "in \"0 3 1\"");
    else if (!is_named && tally.highest >= LARGE_PAGE_NUMBER)
        add_doubt(layout, "the numbers were read as pages (if they are addresses, use --format "
                          "addresses)");
    tally_clear(&tally);
}

static bool check_items(struct source *source, const struct layout *layout, struct error *error)
{
    struct record_reader *reader = read_page_string(source, layout, NULL, error);
    struct record record;
    size_t count = 0;

    if (!reader)
        return false;
    while (reader->next(reader, &record, error))
        count++;
    reader->close(reader);
    if (count == 0)
        fail(error, "--refs needs page numbers, as in \"1 2w 3\"");
    return !failed(error);
}

char *settle_refs(struct source *source, const char *refs, struct layout *layout,
                  struct error *error)
{
    layout->is_string = layout->is_option = true;
    settle_numbers(refs, layout);
    if (!check_items(source, layout, error))
        return NULL;
    return layout->unit == UNIT_PAGES && layout->radix == 10 ? copy_text("a string of page numbers")
                                                             : describe_layout(layout);
}
