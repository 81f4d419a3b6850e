#include "sim/input/forms/page_string.h"

#include "model/base/allocate.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/forms/messages.h"
#include "sim/input/forms/process_lines.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>

/* With fewer, "Pages: 12" is more likely a count than a string. */
#define MIN_LABELLED_ITEMS 3U

struct string_reader {
    struct record_reader reader;
    const struct layout *layout;
    struct lines *lines;
    uint64_t unit_size, highest; /* for the fast path: bytes in a unit; the last unit that fits */
    struct process_name process; /* by the latest line that switches */
    const char *cursor;
    bool in_comment;
    bool op_first; /* this line is "w 1 r 2", not "1 w 2 r" */
    /* An operation or a number that waits to see whether the other half follows. */
    enum operation op;
    bool has_number;
    uint64_t number;
};

bool next_string_item(const struct layout *layout, const char **cursor, struct string_item *item)
{
    struct word word, number, op;
    struct numeral numeral;

    do {
        if (!next_field(cursor, &word))
            return false;
        word.length -= word.text[word.length - 1] == '.'; /* the end of the sentence */
    } while (word.length == 0 || word_is_in(word, "and"));

    *item = (struct string_item){.text = word, .number = word_of(""), .op = OP_UNKNOWN};
    if (layout->unit == UNIT_LETTERS) {
        if (word.length == 1 && isalpha((unsigned char)*word.text))
            item->number = word;
    } else if (scan_numeral(word, &numeral)) {
        item->number = word;
    } else if (split_glued(word, &number, &op)) {
        item->number = number;
        item->op = operation_of(op, &layout->codes);
    } else {
        item->op = operation_of(word, &layout->codes);
    }
    return true;
}

/* How many items there are, or 0 if anything else is among them. */
static size_t count_items(const struct layout *layout, const char *text)
{
    struct string_item item;
    size_t count = 0;

    for (; next_string_item(layout, &text, &item); count++) {
        if (item.number.length == 0 && item.op == OP_UNKNOWN)
            return 0;
    }
    return count;
}

static bool labels_a_string(const char *line, size_t length)
{
    char label[80] = "";

    memcpy(label, line, min_u64(length, sizeof label - 1));
    return fnmatch("*@(ref|page|string|seq|trace|access|request|addr)*", label,
                   FNM_EXTMATCH | FNM_CASEFOLD) == 0 &&
           !strcasestr(label, "frame") && !strcasestr(label, "size");
}

const char *string_in_line(const struct layout *layout, const char *line)
{
    const char *rest = line + strcspn(line, ":=");

    if (layout->unit != UNIT_LETTERS && isdigit((unsigned char)*line) &&
        !line[strspn(line, "0123456789 ,")])
        return line;
    if (count_items(layout, line) > 0)
        return line;
    if (*rest && labels_a_string(line, (size_t)(rest - line)) && !strpbrk(rest + 1, ":/") &&
        count_items(layout, rest) >= MIN_LABELLED_ITEMS)
        return rest;
    return NULL;
}

static bool refuse(struct string_reader *string, struct word word, const char *problem,
                   struct error *error)
{
    if (string->layout->is_option)
        return fail(error, "%s: %s %s", lines_bytes(string->lines)->name, quote_word(word).text,
                    problem);
    return lines_fail(string->lines, error, "%s %s", quote_word(word).text, problem);
}

static bool is_message(const char *line)
{
    return reads_as_message(line) && *line != '[' && !looks_like_record(line) &&
           process_line_in(line, &(struct word){0}) != OP_SWITCH;
}

static bool switches_process(struct string_reader *string, const char *line)
{
    struct word process;

    if (!string->layout->has_processes || process_line_in(line, &process) != OP_SWITCH)
        return false;
    name_process(&string->process, process);
    string->reader.process_name = string->process.text;
    return true;
}

/* Sets the cursor to what there is to read in a new line, which may be nothing. */
static void start_line(struct string_reader *string, const char *line)
{
    const struct layout *layout = string->layout;
    uint64_t number = lines_number(string->lines);
    enum line_kind kind = string->layout->is_option ? LINE_CONTENT : classify_line(layout, &line);
    const char *items = string->layout->is_option ? line : string_in_line(layout, line);
    bool other = kind == LINE_MESSAGE || number < layout->first_line ||
                 (!items && (layout->skip_text || is_message(line)));
    struct string_item first;

    if (kind == LINE_CONTENT && switches_process(string, line))
        kind = LINE_EMPTY;
    string->reader.place = string->layout->is_option ? 0 : number;
    string->in_comment = kind == LINE_EMPTY || other;
    string->cursor = string->in_comment ? "" : items ? items : line;
    if (kind != LINE_EMPTY && other)
        count_other_line(&string->reader.notes.others, number);
    line = string->cursor;
    string->op_first = next_string_item(layout, &line, &first) && first.number.length == 0;
}

static bool next_piece(struct string_reader *string, struct error *error)
{
    bool same_line = lines_has_more_pieces(string->lines);

    string->in_comment |= *string->cursor != '\0';

    const char *piece = lines_next_piece(string->lines, error);

    if (!piece)
        return false;
    if (same_line)
        string->cursor = string->in_comment ? "" : piece;
    else
        start_line(string, piece);
    return true;
}

static bool take_number(struct string_reader *string, const struct string_item *item,
                        struct error *error)
{
    const struct layout *layout = string->layout;
    struct numeral numeral;

    string->has_number = true;
    if (layout->unit == UNIT_LETTERS && item->number.length > 0) {
        string->number = (uint64_t)(toupper((unsigned char)*item->number.text) - 'A');
        return true;
    }
    if (word_value(item->number, layout->radix, &string->number))
        return true;
    if (scan_numeral(item->number, &numeral) && (numeral.marked_hex || !numeral.has_letters))
        return refuse(string, item->text, "needs more than 64 bits", error);
    return refuse(string, item->text,
                  layout->unit == UNIT_ADDRESSES ? "is not an address; correct or remove it"
                  : layout->unit == UNIT_LETTERS
                      ? "is not one letter, as the other pages are"
                      : "is not a page number; write them as in \"1 2w 3\", with w for a write",
                  error);
}

static bool take_item(struct string_reader *string, const struct string_item *item,
                      struct error *error)
{
    /* Among page numbers, a stray x or s is a slip and not an operation. */
    if (item->number.length == 0 && string->layout->unit != UNIT_ADDRESSES &&
        string->layout->codes.count == 0 && !is_plain_operation(item->text))
        return take_number(string, item, error);
    if (item->op > OP_SKIP && item->op != OP_UNKNOWN)
        return refuse(string, item->text, "is about a process, so it needs a line of its own",
                      error);
    if (item->op != OP_UNKNOWN && string->op != OP_UNKNOWN)
        return refuse(string, item->text, "follows another operation; give each page one", error);
    if (item->op != OP_UNKNOWN)
        string->op = item->op;
    return (item->op != OP_UNKNOWN && item->number.length == 0) || take_number(string, item, error);
}

/* Gathers a number and its operation, if it has one. False at the end or on an error. */
static bool gather(struct string_reader *string, struct error *error)
{
    while (!string->has_number || (string->op == OP_UNKNOWN && !string->op_first)) {
        const char *after = string->cursor;
        struct string_item item;

        if (next_string_item(string->layout, &after, &item)) {
            if (string->has_number && (item.number.length > 0 || item.op == OP_UNKNOWN))
                break;
            string->cursor = after;
            if (!take_item(string, &item, error))
                return false;
            continue;
        }
        string->cursor = after;
        if (!lines_has_more_pieces(string->lines) && string->has_number)
            break;
        if (!lines_has_more_pieces(string->lines) && string->op != OP_UNKNOWN)
            return refuse(string, word_of(string->op == OP_WRITE ? "w" : "r"),
                          "has no page; write it as in 2w", error);
        if (!next_piece(string, error))
            return string->has_number && !failed(error);
    }
    return true;
}

static bool next(struct record_reader *reader, struct record *record, struct error *error)
{
    struct string_reader *string = CONTAINER_OF(reader, struct string_reader, reader);

    do {
        string->op = OP_UNKNOWN;
        string->has_number = false;
        if (!gather(string, error))
            return false;
    } while (string->op == OP_SKIP);
    *record = (struct record){string->number, 1, string->op == OP_UNKNOWN ? OP_READ : string->op,
                              .process = string->process.id};
    return true;
}

/* Takes decimal numbers, with or without a w, for as long as another number plainly follows. */
static size_t hurry(struct record_reader *reader, struct reference *batch, size_t room)
{
    struct string_reader *string = CONTAINER_OF(reader, struct string_reader, reader);
    size_t count = 0;

    while (count < room) {
        const char *digits = string->cursor, *end;
        uint64_t number = 0;

        while (*digits == ' ' || *digits == ',')
            digits++;
        for (end = digits; *end >= '0' && *end <= '9' && number <= string->highest; end++)
            number = 10 * number + (uint64_t)(*end - '0');

        bool store = *end == 'w';

        end += store;
        if (end == digits + store || number > string->highest || (*end != ' ' && *end != ',') ||
            !isdigit((unsigned char)end[1 + (end[1] == ' ')]))
            break;
        batch[count++] = (struct reference){number * string->unit_size,
                                            store ? ACCESS_STORE : ACCESS_LOAD, true};
        string->cursor = end;
    }
    return count;
}

static void close_reader(struct record_reader *reader)
{
    struct string_reader *string = CONTAINER_OF(reader, struct string_reader, reader);

    lines_close(string->lines);
    free(string);
}

struct record_reader *read_page_string(struct source *source, const struct layout *layout,
                                       const struct mmu_config *mmu, struct error *error)
{
    struct lines *lines = lines_from(source, error);

    if (!lines)
        return NULL;

    struct string_reader *string = allocate(1, sizeof *string);

    string->reader =
        (struct record_reader){.next = next, .close = close_reader, .bytes = lines_bytes(lines)};
    string->layout = layout;
    string->lines = lines;
    string->cursor = "";
    if (mmu && layout->radix == 10 && layout->unit != UNIT_LETTERS && layout->codes.count == 0) {
        string->reader.hurry = hurry;
        string->unit_size = layout->unit == UNIT_PAGES ? mmu->page_size : 1;
        string->highest = highest_low_address(mmu) / string->unit_size;
    }
    return &string->reader;
}
