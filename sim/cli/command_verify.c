/* mmulab verify: judges a design in each configuration, and tells the story of one failure. */
#include "sim/cli/commands.h"

#include "model/base/allocate.h"
#include "sim/engine/verify/story.h"
#include "sim/engine/verify/variants.h"
#include "sim/engine/verify/verify.h"
#include "sim/host/figures.h"
#include "sim/host/foreign_code.h"
#include "sim/host/parallel.h"
#include "sim/host/quote.h"
#include "sim/host/words.h"
#include "sim/wave/wave_file.h"

#include <pthread.h>
#include <stdlib.h>

#define STORY_LINES 60
/* Up to here, an optimized build would cost more time than it saves. */
#define FEW_CYCLES 500000

struct session {
    struct options options;
    FILE *out;
    struct verification *all;
    size_t count;

    pthread_mutex_t lock; /* over the rest */
    bool *finished;
    size_t printed;
    bool stopped;
};

/* --ad and --asids are the OS's business: every configuration is tried with all that they choose.
 */
static bool names_hardware(const struct options *options)
{
    for (enum option_id id = OPTION_PRESET; id <= OPTION_WALKER; id++) {
        if (options->given[id])
            return true;
    }
    return false;
}

static bool names_checks(const struct command_line *line, struct error *error)
{
    for (size_t i = 0; i < line->file_count; i++) {
        size_t check = 0;

        while (check_name(check) && !strstr(check_name(check), line->files[i]))
            check++;
        if (check_name(check))
            continue;

        char *names = copy_text("");

        for (check = 0; check_name(check); check++) {
            char *longer = format_text("%s\n  %s", names, check_name(check));

            free(names);
            names = longer;
        }
        fail(error,
             "no check has %s in its name; a folder of your own Verilog comes after --rtl. The "
             "checks are:%s",
             quote_text(line->files[i]).text, names);
        free(names);
    }
    return !failed(error) && (!line->program || fail(error, "verify runs no program"));
}

static void plan(struct session *session, const struct command_line *line)
{
#define LISTED(name, ...) variant_##name(),
    const struct mmu_config variants[] = {VARIANTS(LISTED)};
    const struct options *options = &session->options;
    bool one = names_hardware(options);

    session->count = one ? 1 : COUNT_OF(variants);
    session->all = allocate(session->count, sizeof *session->all);
    session->finished = allocate(session->count, sizeof *session->finished);
    for (size_t i = 0; i < session->count; i++)
        session->all[i] = (struct verification){.mmu = one ? options->config.mmu : variants[i],
                                                .engine = &options->engine,
                                                .seed = options->config.seed,
                                                .cycles = options->cycles,
                                                .only = line->files,
                                                .only_count = line->file_count,
                                                .internals = options->cycles <= FEW_CYCLES,
                                                .quiet = i > 0};
}

static void print_result(FILE *out, const struct verification *v)
{
    fprintf(out, "%-5s %s\n",
            v->failed   ? "FAIL"
            : v->passed ? "ok"
                        : "none",
            hardware_in_words(&v->mmu).text);
    if (v->failed)
        fprintf(out, "        the rule: %s\n", rule_in_words(v->ruling.broken));
    fflush(out);
}

/* The results are printed in order, each as soon as it can be. */
static void verify_one(void *context, size_t index)
{
    struct session *session = context;
    struct verification *v = &session->all[index];

    pthread_mutex_lock(&session->lock);

    bool wanted = !session->stopped;

    pthread_mutex_unlock(&session->lock);
    if (!wanted)
        return;
    verify(v);
    if (v->check)
        verification_shrink(v);

    pthread_mutex_lock(&session->lock);
    session->stopped |= failed(&v->error);
    session->finished[index] = !failed(&v->error);
    while (session->printed < session->count && session->finished[session->printed])
        print_result(session->out, &session->all[session->printed++]);
    pthread_mutex_unlock(&session->lock);
}

/* A long story loses its middle. */
static void print_story(FILE *out, const char *story)
{
    size_t lines = 0, line = 0;

    for (const char *at = story; (at = strchr(at, '\n')); at++)
        lines++;
    fputs("  cycle\n", out);
    for (const char *at = story; *at; at += strcspn(at, "\n") + 1, line++) {
        if (line < STORY_LINES / 3 || lines - line <= STORY_LINES * 2 / 3)
            fprintf(out, "%.*s\n", (int)strcspn(at, "\n"), at);
        else if (line == STORY_LINES / 3)
            fprintf(out, "         (%s)\n", counted(lines - STORY_LINES, "more line").text);
    }
}

static void print_noise(FILE *out, uint64_t noisy_pins)
{
#define PIN_NAME(pin, ...) #pin,
    static const char *const names[] = {MMU_INPUTS(PIN_NAME)};
    unsigned printed = 0;

    for (size_t i = 0; i < COUNT_OF(names) && noisy_pins != UINT64_MAX; i++) {
        if (noisy_pins >> i & 1)
            fprintf(out, "%s%s", printed++ ? ", " : "Only if    ", names[i]);
    }
    if (printed)
        fprintf(out, " %s in cycles in which the MMU must not look at %s\n",
                printed > 1 ? "change" : "changes", printed > 1 ? "them" : "it");
}

static void print_failure(FILE *out, struct verification *v, const char *wave)
{
    struct error no_wave = {0};
    char *story = NULL, *layout = wave_layout_path(wave);
    size_t size = 0;
    FILE *teller = open_memstream(&story, &size);

    verification_retell(v, teller, wave, &no_wave);
    fclose(teller);
    fprintf(out, "\nThe shortest failure, with %s\nCut down from the check %s\n\n",
            hardware_in_words(&v->mmu).text, v->check);
    print_story(out, story);
    fprintf(out, "\nThe rule   %s\nExpected   %s\nActual     %s\n", rule_in_words(v->ruling.broken),
            v->ruling.expected.text, v->ruling.actual.text);
    print_noise(out, v->script.noisy_pins);
    fputs(failed(&no_wave) ? "Waveform   none: " : "Waveform   gtkwave ", out);
    if (failed(&no_wave))
        print_lines(out, no_wave.message);
    else
        print_shell_word(out, layout);
    fputc('\n', out);
    free(layout);
    free(story);
}

static void report(struct session *session, struct error *error)
{
    struct verification *shortest = NULL;
    uint64_t requests = 0, cycles = 0;
    unsigned passed = 0, failures = 0;

    for (struct verification *v = session->all; v < session->all + session->count; v++) {
        if (failed(&v->error)) {
            fail(error, "with %s: %s", hardware_in_words(&v->mmu).text, v->error.message);
            return;
        }
        passed += v->passed;
        failures += v->failed;
        requests += v->tally.requests;
        cycles += v->tally.cycles;
        if (v->failed && (!shortest || v->script.count < shortest->script.count))
            shortest = v;
    }
    if (passed + failures == 0) {
        fail(error, "none of these checks suits this hardware");
        return;
    }
    if (shortest) {
        shortest->quiet = true;
        print_failure(session->out, shortest, session->options.engine.failure_wave);
        fail_check(error, "%s", "");
    }
    fprintf(session->out, "\n%s in %s\n%u passed, %u failed\n", counted(requests, "request").text,
            counted(cycles, "cycle").text, passed, failures);
}

void command_verify(const struct command_line *line, struct error *error)
{
    struct session session = {.lock = PTHREAD_MUTEX_INITIALIZER};

    if (!names_checks(line, error) || !command_line_options(line, &session.options, error))
        return;
    session.out = stdout_reserve();
    plan(&session, line);
    parallel_for(session.count, session.options.jobs, verify_one, &session);
    report(&session, error);
    for (size_t i = 0; i < session.count; i++)
        verification_clear(&session.all[i]);
    free(session.all);
    free(session.finished);
}
