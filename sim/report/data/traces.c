#include "sim/report/data/traces.h"

#include "sim/host/figures.h"
#include "sim/host/quote.h"

enum { MOST_LISTED = 8 };

static size_t trace_count(const struct input *input)
{
    return input ? input_trace_count(input) : 0;
}

void traces_print_forms(FILE *out, const struct input *input)
{
    size_t count = trace_count(input);

    for (size_t i = 0; i < count && i < MOST_LISTED; i++) {
        struct trace_summary trace = input_trace_summary(input, i);

        print_labelled(out, i ? "" : count > 1 ? "Traces" : "Trace", "%s", "");
        print_padded(out, trace.name, 0);
        fputs(", read as ", out);
        print_padded(out, trace.form, 0);
        fputc('\n', out);
    }
    if (count > MOST_LISTED)
        print_labelled(out, "", "and %zu more, which --json lists\n", count - MOST_LISTED);
}

static void begin_note(FILE *out, const struct trace_summary *trace)
{
    fputs("note: ", out);
    print_padded(out, trace->name, 0);
    fputs(": ", out);
}

void traces_print_notes(FILE *out, const struct input *input)
{
    for (size_t i = 0; i < trace_count(input); i++) {
        struct trace_summary trace = input_trace_summary(input, i);

        if (trace.doubt) {
            begin_note(out, &trace);
            print_padded(out, trace.doubt, 0);
            fputc('\n', out);
        }
        if (trace.other_lines == 1) {
            begin_note(out, &trace);
            fprintf(out, "line %s was not a reference\n",
                    format_count(trace.first_other_line).text);
        } else if (trace.other_lines) {
            begin_note(out, &trace);
            fprintf(out, "%s lines were not references, the first at line %s\n",
                    format_count(trace.other_lines).text,
                    format_count(trace.first_other_line).text);
        }
    }
}

json_t *traces_json(const struct input *input)
{
    json_t *list = json_array();

    for (size_t i = 0; i < trace_count(input); i++) {
        struct trace_summary trace = input_trace_summary(input, i);

        json_array_append_new(list, json_pack("{s:o, s:o, s:o, s:o}", "name", json_text(trace.name),
                                              "form", json_text(trace.form), "doubt",
                                              trace.doubt ? json_text(trace.doubt) : json_null(),
                                              "other_lines", json_count(trace.other_lines)));
    }
    return list;
}

bool traces_name_pages(const struct input *input)
{
    for (size_t i = 0; i < trace_count(input); i++) {
        if (input_trace_summary(input, i).page_numbers)
            return true;
    }
    return false;
}
