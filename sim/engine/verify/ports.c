/* Memory, at the walker's port and the data cache's. */
#include "sim/engine/verify/stage.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

/* A walk that needs so many is going round in circles. */
#define MOST_ACCESSES 1000

/* To the walker, memory that nobody wrote holds zeros. To loads, each byte of it is different. */
static uint8_t byte_at(const struct stage *stage, paddr_t address)
{
    uint64_t seed = address / 8 + (stage->resets << 56);

    return (uint8_t)sparse_read(&stage->memory, address, 1, random_next(&seed));
}

static void write_memory(struct stage *stage, paddr_t address, unsigned size, uint64_t value)
{
    for (unsigned i = 0; stage->mmu->cache.size && i < size; i++) {
        stage->old_bytes = make_room(stage->old_bytes, stage->old_count, &stage->old_capacity,
                                     sizeof *stage->old_bytes);
        stage->old_bytes[stage->old_count++] =
            (struct old_byte){address + i, byte_at(stage, address + i)};
    }
    sparse_write(&stage->memory, address, size, value);
}

static void snoop(struct stage *stage)
{
    if (stage->pins.snoop_valid_i || stage->snoop_from >= stage->snoop_to)
        return;
    stage->pins.snoop_valid_i = 1;
    stage->pins.snoop_addr_i = stage->snoop_from;
    stage->snoop_from += stage->mmu->cache.line;
}

/* The first entries of a table need no telling: the walk that reads them shows them. */
void ports_poke(struct stage *stage, const struct step *poke)
{
    if (stage->data_accessed || stage->request || sparse_is_written(&stage->memory, poke->address))
        TELL(stage, "%sthe word at " HEX " becomes %s", stage->request ? "  meanwhile " : "",
             poke->address, pte_in_words(stage->mmu, poke->word).text);
    write_memory(stage, poke->address, word_size(stage->mmu), poke->word);
    if (stage->mmu->cache.size) {
        stage->snoop_from = poke->address;
        stage->snoop_to = poke->address + word_size(stage->mmu);
        snoop(stage);
    }
}

void ports_reset(struct stage *stage)
{
    stage->walker.state = stage->cache.state = PORT_FREE;
    stage->resets++;
}

void ports_begin_request(struct stage *stage)
{
    if (!stage->pins.snoop_valid_i)
        stage->old_count = 0;
    stage->data_accessed = stage->stored = stage->cache.access.refused = false;
    stage->walker.stall = draw_stall(stage);
    stage->cache.stall = draw_stall(stage);
}

static bool is_refused(const struct stage *stage, const struct memory_access *access)
{
    const struct script *script = stage->script;

    return stage->accesses == stage->request->refused_access ||
           (access->write && stage->request->refuses_writes) ||
           (script->ram_size && access->address - script->ram_base >= script->ram_size);
}

static void compare_and_write(struct stage *stage, struct memory_access *access)
{
    const struct step *next = &stage->script->steps[stage->next];

    if (stage->next < stage->script->count && next->kind == STEP_POKE && next->cue == WHEN_WRITE &&
        stage->snoop_from >= stage->snoop_to) {
        stage->next++;
        ports_poke(stage, next);
    }
    access->changed =
        sparse_read(&stage->memory, access->address, word_size(stage->mmu), 0) != access->expected;
    /* The referee has seen that only A and D differ, and both are in the first byte. */
    if (!access->changed)
        write_memory(stage, access->address, 1, access->data);
    stage->pins.mem_resp_changed_i = access->changed;
    stage->tally->pte_writes++;
    stage->tally->restarts += access->changed;
}

static void answer_walker(struct stage *stage)
{
    struct memory_access *access = &stage->walker.access;

    stage->walker.state = PORT_FREE;
    stage->pins.mem_resp_valid_i = 1;
    stage->pins.mem_resp_error_i = access->refused;
    if (!access->refused && access->write)
        compare_and_write(stage, access);
    else if (!access->refused)
        stage->pins.mem_resp_data_i = access->data =
            sparse_read(&stage->memory, access->address, word_size(stage->mmu), 0);
    TELL(stage, "  %s %s", access_in_words(stage->mmu, access).text,
         access->refused   ? "is refused"
         : access->changed ? "finds that it has changed"
         : access->write   ? "is made"
                           : say("gives %s", pte_in_words(stage->mmu, access->data).text).text);
    referee_response(&stage->referee, access);
}

static void answer_cache(struct stage *stage)
{
    const struct memory_access *access = &stage->cache.access;

    stage->cache.state = PORT_FREE;
    stage->pins.data_resp_valid_i = 1;
    stage->pins.data_resp_error_i = access->refused;
    if (!access->refused && access->write)
        write_memory(stage, access->address, 1, access->data);
    for (size_t i = 0; i < stage->mmu->cache.line; i++)
        stage->pins.data_resp_line_i[i] =
            access->refused || access->write ? (uint8_t)~stage->line[i] : stage->line[i];
    TELL(stage, "  %s %s", data_access_in_words(access).text,
         access->refused ? "is refused" : "is made");
}

void ports_drive(struct stage *stage)
{
    struct mmu_pins *pins = &stage->pins;

    pins->mem_req_ready_i = stage->walker.stall == 0;
    pins->data_req_ready_i = stage->cache.stall == 0;
    for (size_t i = 0; pins->data_resp_valid_i && i < stage->mmu->cache.line; i++)
        pins->data_resp_line_i[i] ^= 0x5a; /* it lasts only for the cycle of its response */
    pins->mem_resp_valid_i = pins->data_resp_valid_i = 0;
    snoop(stage);
    if (stage->walker.state == PORT_IN_FLIGHT && --stage->walker.latency == 0)
        answer_walker(stage);
    if (stage->cache.state == PORT_IN_FLIGHT && --stage->cache.latency == 0)
        answer_cache(stage);
}

static struct sentence in_words(const struct stage *stage, const struct port *port,
                                const struct memory_access *access)
{
    return port == &stage->walker ? access_in_words(stage->mmu, access)
                                  : data_access_in_words(access);
}

/* The access shows the translation, which is judged now. */
static bool judge_data_access(struct stage *stage, const struct memory_access *access)
{
    const struct asked *asked = &stage->request->asked;
    uint64_t line = stage->mmu->cache.line;
    paddr_t pa = access->write ? access->address : (access->address & -line) + asked->va % line;
    struct memory_access wanted = {asked->op == ACCESS_STORE, pa, .data = asked->byte};

    if (stage->data_accessed)
        wanted.address = stage->data_address;
    else if (!referee_answer(&stage->referee, OUTCOME_DONE, pa))
        return false;
    if (stage->cache.access.refused || stage->stored)
        return convict(stage->ruling, stage->stored ? RULE_STORE : RULE_REFUSAL, say("the answer"),
                       data_access_in_words(access));
    if (wanted.address != pa || (access->write && (!wanted.write || access->data != wanted.data)))
        return convict(stage->ruling, RULE_STORE, data_access_in_words(&wanted),
                       data_access_in_words(access));
    stage->data_accessed = true;
    stage->data_address = pa;
    stage->stored = access->write;
    for (size_t i = 0; i < line; i++)
        stage->line[i] = byte_at(stage, (pa & -line) + i);
    return true;
}

static bool judge_access(struct stage *stage, struct port *port, const struct memory_access *access)
{
    bool is_walker = port == &stage->walker;

    if (!stage->request || stage->answered || stage->walker.state == PORT_IN_FLIGHT ||
        stage->cache.state == PORT_IN_FLIGHT ||
        (is_walker ? stage->data_accessed : !stage->mmu->cache.size))
        return convict(stage->ruling, RULE_ONE_ACCESS, say("no access now"),
                       in_words(stage, port, access));
    if (++stage->accesses > MOST_ACCESSES)
        return convict(stage->ruling, RULE_PROGRESS, say("an answer"),
                       say("%d accesses to memory, and no answer", MOST_ACCESSES));
    return is_walker ? referee_access(&stage->referee, access) : judge_data_access(stage, access);
}

static bool is_same(const struct memory_access *a, const struct memory_access *b)
{
    return a->write == b->write && a->address == b->address &&
           (!a->write || (a->expected == b->expected && a->data == b->data));
}

/* Returns whether an access is accepted, and its response is due in this same cycle. */
static bool watch_port(struct stage *stage, struct port *port, bool valid, bool responding,
                       struct memory_access access)
{
    if (port->state == PORT_STALLED && !(valid && is_same(&access, &port->access)))
        return convict(
            stage->ruling, RULE_HOLD,
            say("still %s, since memory was not ready", in_words(stage, port, &port->access).text),
            valid ? in_words(stage, port, &access) : say("its valid is low"));
    if (!valid)
        return false;
    if (port->stall) {
        port->stall--;
        if (port->state == PORT_FREE) {
            port->state = PORT_STALLED;
            port->access = (struct memory_access){access.write, access.address, access.expected,
                                                  access.data, .refused = port->access.refused};
            TELL(stage, "  memory is not ready for %s", in_words(stage, port, &access).text);
        }
        return false;
    }
    if (!judge_access(stage, port, &access))
        return false;
    access.refused = is_refused(stage, &access);
    *port = (struct port){access, PORT_IN_FLIGHT, .latency = draw_stall(stage)};
    port->stall = draw_stall(stage);
    port->latency += responding;
    return port->latency == 0;
}

bool ports_watch(struct stage *stage)
{
    const struct mmu_pins *pins = &stage->pins;
    struct memory_access pte = {pins->mem_req_write_o, pins->mem_req_addr_o, pins->mem_req_expect_o,
                                .data = pins->mem_req_data_o};
    struct memory_access data = {pins->data_req_write_o, pins->data_req_addr_o,
                                 .data = pins->data_req_data_o};
    bool walker =
        watch_port(stage, &stage->walker, pins->mem_req_valid_o, pins->mem_resp_valid_i, pte);
    bool cache =
        watch_port(stage, &stage->cache, pins->data_req_valid_o, pins->data_resp_valid_i, data);

    if (walker)
        answer_walker(stage);
    if (cache)
        answer_cache(stage);
    return walker || cache;
}

static bool judge_byte(struct stage *stage, paddr_t address, uint64_t value)
{
    for (size_t i = 0; i < stage->old_count; i++) {
        if (stage->old_bytes[i].address == address && stage->old_bytes[i].value == value)
            return true;
    }
    return byte_at(stage, address) == value ||
           convict(stage->ruling, RULE_LOAD, say("the byte 0x%x", byte_at(stage, address)),
                   say("the byte " HEX, value));
}

bool ports_judge_answer(struct stage *stage)
{
    const struct mmu_pins *pins = &stage->pins;
    const struct asked *asked = &stage->request->asked;
    enum outcome outcome = (enum outcome)pins->resp_outcome_o;
    enum outcome due = stage->cache.access.refused ? OUTCOME_ACCESS_FAULT : OUTCOME_DONE;

    if (stage->walker.state != PORT_FREE || stage->cache.state != PORT_FREE)
        return convict(stage->ruling, RULE_ONE_ACCESS, say("no answer until memory's response"),
                       outcome_in_words(outcome, pins->resp_pa_o));
    if (!stage->data_accessed && !referee_answer(&stage->referee, outcome, pins->resp_pa_o))
        return false;
    if (stage->data_accessed &&
        (outcome != due || (due == OUTCOME_DONE && pins->resp_pa_o != stage->data_address)))
        return convict(stage->ruling, due == OUTCOME_DONE ? RULE_ADDRESS : RULE_REFUSAL,
                       outcome_in_words(due, stage->data_address),
                       outcome_in_words(outcome, pins->resp_pa_o));
    if (!stage->mmu->cache.size || outcome != OUTCOME_DONE)
        return true;
    if (asked->op != ACCESS_STORE)
        return judge_byte(stage, pins->resp_pa_o, pins->resp_data_o);
    return stage->stored || convict(stage->ruling, RULE_STORE, say("a write of the byte"),
                                    say("an answer with no write"));
}
