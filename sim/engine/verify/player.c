/* The processor and the OS, at the MMU's pins. */
#include "sim/engine/verify/stage.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

#include <stdlib.h>

/* Far more than a design that searches a large TLB one entry at a time would take. */
#define HANG_CYCLES 20000
/* A story and a waveform show only how a hang begins. */
#define CYCLES_SHOWN   48
#define ACCESSES_SHOWN 16
/* An idle MMU must stay quiet. */
#define CLOSING_CYCLES 4

#define PIN_NUMBER(pin, ...) NUMBER_##pin,
enum { MMU_INPUTS(PIN_NUMBER) };

static bool is_shown(const struct stage *stage)
{
    return stage->unhelped <= CYCLES_SHOWN &&
           (!stage->request || stage->accesses <= ACCESSES_SHOWN);
}

void tell(struct stage *stage, struct sentence words)
{
    if (is_shown(stage) || stage->answered)
        fprintf(stage->performance->story, "%7" PRIu64 "  %s\n", stage->cycle, words.text);
}

unsigned draw_stall(struct stage *stage)
{
    if (!stage->request->patience || random_below(&stage->pace, 2))
        return 0;
    return 1 + (unsigned)random_below(&stage->pace, stage->request->patience);
}

/* ---- Driving ---- */

static void offer_request(struct stage *stage, const struct step *step)
{
    const struct asked *asked = &step->asked;
    struct mmu_pins *pins = &stage->pins;

    stage->offered_request = step;
    pins->req_va_i = asked->va;
    pins->req_op_i = asked->op;
    pins->req_data_i = asked->byte;
    pins->mode_i = asked->mode;
    pins->root_i = asked->context.root;
    pins->length_i = asked->context.length;
    pins->asid_i = asked->context.asid;
    pins->user_i = asked->context.user;
    pins->sum_i = asked->context.sum;
    pins->mxr_i = asked->context.mxr;
    pins->update_ad_i = asked->context.update_ad;
}

static void offer_command(struct stage *stage, const struct step *step)
{
    struct mmu_pins *pins = &stage->pins;

    stage->offered_command = step;
    pins->cmd_op_i = step->command;
    pins->cmd_by_va_i = step->fence.by_address;
    pins->cmd_by_asid_i = step->fence.by_asid;
    pins->cmd_va_i = step->fence.va;
    pins->cmd_asid_i = step->fence.asid;
    pins->cmd_level_i = step->level;
    pins->cmd_pte_i = step->word;
}

static void peek(struct stage *stage, const struct step *step)
{
    pte_t word = sparse_read(&stage->memory, step->address, word_size(stage->mmu), 0);

    if (word != step->word)
        convict(stage->ruling, RULE_CASE,
                say("%s at " HEX, pte_in_words(stage->mmu, step->word).text, step->address),
                pte_in_words(stage->mmu, word));
}

static bool has_cue(const struct stage *stage, const struct step *step)
{
    bool offering = stage->offered_request || stage->offered_command;

    if (stage->pins.rst_i || stage->snoop_from < stage->snoop_to)
        return false;
    if (step->cue != WHEN_AT_ONCE)
        return !offering && (step->cue == WHEN_ACCEPTED || !stage->request);
    return !(step->kind == STEP_REQUEST && stage->offered_request) &&
           !(step->kind == STEP_COMMAND && stage->offered_command);
}

static void begin_steps(struct stage *stage)
{
    while (stage->next < stage->script->count) {
        const struct step *step = &stage->script->steps[stage->next];

        if (!has_cue(stage, step) || stage->waited++ < step->delay)
            return;
        stage->next++;
        stage->waited = 0;
        if (step->kind == STEP_REQUEST)
            offer_request(stage, step);
        else if (step->kind == STEP_COMMAND)
            offer_command(stage, step);
        else if (step->kind == STEP_POKE)
            ports_poke(stage, step);
        else if (step->kind == STEP_PEEK)
            peek(stage, step);
        else
            stage->pins.rst_i = 1;
    }
}

/* On the pins that mean nothing in this cycle. Memory's come first, and a response overwrites them.
 */
static void make_noise(struct stage *stage)
{
#define NOISE(pin, bits)                                                                           \
    do {                                                                                           \
        uint64_t value = random_next(&stage->noise) >> (64 - (bits));                              \
        if (stage->script->noisy_pins >> NUMBER_##pin & 1)                                         \
            stage->pins.pin = value;                                                               \
    } while (0)

    unsigned xlen = 8 * word_size(stage->mmu), pa_bits = mode_info(stage->mmu->mode)->physical_bits;
    unsigned asid_bits = asid_width(stage->mmu);

    NOISE(mem_resp_error_i, 1);
    NOISE(mem_resp_changed_i, 1);
    NOISE(mem_resp_data_i, xlen);
    NOISE(data_resp_error_i, 1);
    if (!stage->pins.snoop_valid_i)
        NOISE(snoop_addr_i, pa_bits);
    if (!stage->offered_request) {
        NOISE(req_va_i, xlen);
        NOISE(req_op_i, 2);
        NOISE(req_data_i, 8);
        NOISE(mode_i, 4);
        NOISE(root_i, pa_bits);
        NOISE(length_i, xlen);
        NOISE(asid_i, asid_bits);
        NOISE(user_i, 1);
        NOISE(sum_i, 1);
        NOISE(mxr_i, 1);
        NOISE(update_ad_i, 1);
    }
    if (!stage->offered_command) {
        NOISE(cmd_op_i, 2);
        NOISE(cmd_by_va_i, 1);
        NOISE(cmd_by_asid_i, 1);
        NOISE(cmd_va_i, xlen);
        NOISE(cmd_asid_i, asid_bits);
        NOISE(cmd_level_i, 3);
        NOISE(cmd_pte_i, xlen);
    }
}

static void drive(struct stage *stage)
{
    struct mmu_pins *pins = &stage->pins;

    pins->rst_i = stage->cycle == 0;
    pins->snoop_valid_i = 0;
    begin_steps(stage);
    make_noise(stage);
    pins->req_valid_i = stage->offered_request != NULL;
    pins->cmd_valid_i = stage->offered_command != NULL;
    pins->resp_ready_i = stage->answer_stall == 0;
    ports_drive(stage);
}

/* ---- Watching ---- */

static bool loads_byte(const struct stage *stage, const struct mmu_pins *pins)
{
    return stage->mmu->cache.size && pins->resp_outcome_o == OUTCOME_DONE &&
           stage->request->asked.op != ACCESS_STORE;
}

static struct sentence answer_in_words(const struct stage *stage, const struct mmu_pins *pins)
{
    struct sentence outcome = outcome_in_words((enum outcome)pins->resp_outcome_o, pins->resp_pa_o);

    if (!pins->resp_valid_o)
        return say("resp_valid_o is low");
    return loads_byte(stage, pins) ? say("%s, the byte " HEX, outcome.text, pins->resp_data_o)
                                   : outcome;
}

static bool judge_trap(struct stage *stage)
{
    static const uint64_t causes[][3] = {{0, 0, 0}, {13, 15, 12}, {5, 7, 1}, {13, 15, 12}};
    const struct mmu_pins *pins = &stage->pins;
    const struct asked *asked = &stage->request->asked;
    uint64_t cause = causes[pins->resp_outcome_o][asked->op];

    return (pins->resp_cause_o == cause && pins->resp_va_o == asked->va) ||
           convict(stage->ruling, RULE_TRAP, say("cause %" PRIu64 " for " HEX, cause, asked->va),
                   say("cause %" PRIu64 " for " HEX, pins->resp_cause_o, pins->resp_va_o));
}

/* Without a data cache, an address outside the RAM is memory's fault to raise, not the MMU's. */
static void judge_expectation(struct stage *stage)
{
    const struct step *step = stage->request;
    const struct script *script = stage->script;
    enum outcome outcome = (enum outcome)stage->pins.resp_outcome_o;
    paddr_t pa = stage->pins.resp_pa_o;

    if (outcome == OUTCOME_DONE && script->ram_size && pa - script->ram_base >= script->ram_size)
        outcome = OUTCOME_ACCESS_FAULT;
    if (step->expected.known &&
        (outcome != step->expected.outcome || (outcome == OUTCOME_DONE && pa != step->expected.pa)))
        convict(stage->ruling, RULE_CASE,
                outcome_in_words(step->expected.outcome, step->expected.pa),
                outcome_in_words(outcome, pa));
}

static void judge_answer(struct stage *stage)
{
    const struct mmu_pins *pins = &stage->pins;
    struct tally *tally = stage->tally;

    stage->answered = true;
    stage->answer = *pins;
    TELL(stage, "  the answer is %s", answer_in_words(stage, pins).text);
    if (ports_judge_answer(stage))
        judge_expectation(stage);
    tally->outcomes[pins->resp_outcome_o]++;
    tally->tlb_hits += pins->resp_tlb_hit_o;
    tally->l2_tlb_hits += pins->resp_l2_tlb_hit_o;
    tally->walk_cache_hits += pins->resp_walk_cache_hit_o;
    tally->cache_hits += pins->resp_cache_hit_o;
}

static bool answer_holds(const struct stage *stage)
{
    const struct mmu_pins *now = &stage->pins, *first = &stage->answer;

    return now->resp_valid_o && now->resp_outcome_o == first->resp_outcome_o &&
           (now->resp_outcome_o != OUTCOME_DONE || now->resp_pa_o == first->resp_pa_o) &&
           (!loads_byte(stage, now) || now->resp_data_o == first->resp_data_o);
}

/* Returns whether the answer is taken. */
static bool watch_answer(struct stage *stage)
{
    if (stage->answered && !answer_holds(stage))
        return convict(stage->ruling, RULE_HOLD,
                       say("still %s, since resp_ready_i was low",
                           answer_in_words(stage, &stage->answer).text),
                       answer_in_words(stage, &stage->pins));
    if (!stage->request || !stage->pins.resp_valid_o)
        return false;
    if (!stage->answered)
        judge_answer(stage);
    if (!judge_trap(stage) || !stage->pins.resp_ready_i)
        return false;
    stage->request = NULL;
    stage->answered = false;
    stage->unhelped = 0;
    return true;
}

static bool may_accept(struct stage *stage, const struct step *step, const char *ready)
{
    stage->unhelped = 0;
    stage->noise = ~step->seed;
    TELL(stage, "%s", step_in_words(stage->mmu, step).text);
    return !stage->request ||
           convict(stage->ruling, RULE_ONE_REQUEST, say("%s low until the answer is taken", ready),
                   say("%s is high", ready));
}

static void accept_command(struct stage *stage)
{
    const struct step *step = stage->offered_command;

    stage->offered_command = NULL;
    if (!may_accept(stage, step, "cmd_ready_o"))
        return;
    stage->tally->commands++;
    if (step->command == CMD_FENCE)
        referee_fence(&stage->referee, step->fence);
    else if (step->command == CMD_WRITE)
        referee_write(&stage->referee, step->fence.va, step->fence.asid, step->word, step->level);
    else if (step->command == CMD_READ && stage->mmu->mode == MODE_REGISTERS)
        stage->reading = step;
}

static void accept_request(struct stage *stage)
{
    const struct step *step = stage->offered_request;

    stage->offered_request = NULL;
    if (!may_accept(stage, step, "req_ready_o"))
        return;
    if (stage->pins.cmd_valid_i)
        convict(stage->ruling, RULE_COMMAND_FIRST, say("req_ready_o low while cmd_valid_i is high"),
                say("req_ready_o is high"));
    stage->tally->requests++;
    stage->request = step;
    stage->pace = step->seed;
    stage->accesses = 0;
    stage->answer_stall = draw_stall(stage);
    referee_begin(&stage->referee, &step->asked);
    ports_begin_request(stage);
}

/* It may be repeated within a cycle. `taken` says whether an answer has been taken in it. */
static void watch_processor(struct stage *stage, bool *taken)
{
    const struct mmu_pins *pins = &stage->pins;

    *taken = *taken || watch_answer(stage);
    if (stage->ruling->broken)
        return;
    if (stage->offered_command && pins->cmd_ready_o)
        accept_command(stage);
    if (stage->offered_request && pins->req_ready_o) {
        accept_request(stage);
        stage->tally->back_to_back += *taken;
    }
}

static void watch_register(struct stage *stage)
{
    pte_t pte = *referee_register(&stage->referee, stage->reading->fence.va);

    if (stage->pins.cmd_pte_o != pte)
        convict(stage->ruling, RULE_REGISTER, pte_in_words(stage->mmu, pte),
                pte_in_words(stage->mmu, stage->pins.cmd_pte_o));
    stage->reading = NULL;
}

static void watch_for_hang(struct stage *stage)
{
    const char *awaited = stage->request           ? "resp_valid_o"
                          : stage->offered_command ? "cmd_ready_o"
                          : stage->offered_request ? "req_ready_o"
                                                   : NULL;

    if (stage->answered && stage->answer_stall && stage->answer_stall-- && !stage->answer_stall)
        TELL(stage, "  resp_ready_i has been low until now");
    if (awaited && !stage->answered && stage->walker.state == PORT_FREE &&
        stage->cache.state == PORT_FREE && ++stage->unhelped > HANG_CYCLES)
        convict(stage->ruling, RULE_PROGRESS, say("%s rises", awaited),
                say("it is still low after %d cycles in which memory was asked for nothing",
                    HANG_CYCLES));
}

static bool is_sound(struct stage *stage, bool sound)
{
    const struct device *device = stage->performance->device;

    return sound || convict(stage->ruling, RULE_SIMULATION, say("another cycle"),
                            say("%s", device->complaint));
}

static bool settle(struct stage *stage)
{
    struct device *device = stage->performance->device;

    return is_sound(stage, device->settle(device, &stage->pins));
}

/* A design's outputs may follow its inputs within a cycle, so a response is settled as well. */
static void watch(struct stage *stage)
{
    bool taken = false;

    if (stage->reading)
        watch_register(stage);
    watch_processor(stage, &taken);
    if (!stage->ruling->broken && ports_watch(stage) && settle(stage))
        watch_processor(stage, &taken);
    if (!taken && stage->pins.resp_valid_o && !stage->answered && !stage->ruling->broken) {
        if (stage->request)
            watch_answer(stage);
        else
            convict(stage->ruling, RULE_ONE_REQUEST, say("no answer, as there is no request"),
                    say("resp_valid_o is high"));
    }
    watch_for_hang(stage);
}

static void reset(struct stage *stage)
{
    stage->unhelped = 0;
    stage->request = stage->reading = NULL;
    stage->answered = false;
    stage->tally->resets++;
    TELL(stage, "reset");
    referee_reset(&stage->referee);
    ports_reset(stage);
}

static void run_cycle(struct stage *stage)
{
    struct performance *performance = stage->performance;

    drive(stage);
    if (settle(stage))
        (stage->pins.rst_i ? reset : watch)(stage);
    if (performance->history && is_shown(stage))
        history_record(performance->history, stage->cycle);
    if (!stage->ruling->broken)
        is_sound(stage, performance->device->tick(performance->device, &stage->pins));
    stage->cycle++;
}

bool play(struct performance *performance)
{
    const struct mmu_config *mmu = performance->script->mmu;
    struct stage stage = {.performance = performance,
                          .script = performance->script,
                          .mmu = mmu,
                          .ruling = &performance->ruling,
                          .tally = performance->tally,
                          .pins.data_resp_line_i = allocate(mmu->cache.line + 1, 1),
                          .line = allocate(mmu->cache.line + 1, 1)};

    referee_create(&stage.referee, mmu, stage.ruling);
    for (unsigned idle = 0; idle < CLOSING_CYCLES && !stage.ruling->broken;) {
        run_cycle(&stage);
        idle += stage.next == stage.script->count && !stage.request && !stage.offered_request &&
                !stage.offered_command;
    }
    performance->steps_begun = stage.next;
    performance->tally->cycles += stage.cycle;
    referee_destroy(&stage.referee);
    sparse_clear(&stage.memory);
    free(stage.pins.data_resp_line_i);
    free(stage.line);
    free(stage.old_bytes);
    return !stage.ruling->broken;
}
