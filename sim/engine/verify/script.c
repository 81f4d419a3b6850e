#include "sim/engine/verify/script.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

void author_begin(struct author *author, const struct mmu_config *mmu, uint64_t seed)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    *author = (struct author){
        .script = {.mmu = mmu, .noisy_pins = UINT64_MAX},
        .random = seed,
        .asked = {.mode = mode->sign_extended ? 5 + mode->levels : 1, .context.update_ad = true}};
}

struct script author_end(struct author *author)
{
    sparse_clear(&author->tables);
    return author->script;
}

void author_cue(struct author *author, enum when cue, unsigned delay)
{
    author->cue = cue;
    author->delay = delay;
}

struct step *add_step(struct author *author, enum step_kind kind)
{
    struct script *script = &author->script;

    script->steps =
        make_room(script->steps, script->count, &script->capacity, sizeof *script->steps);
    script->steps[script->count] = (struct step){.kind = kind,
                                                 .cue = author->cue,
                                                 .delay = author->delay,
                                                 .seed = random_next(&author->random)};
    author_cue(author, WHEN_IDLE, 0);
    return &script->steps[script->count++];
}

struct step *add_request(struct author *author, enum access op, vaddr_t va)
{
    struct step *step = add_step(author, STEP_REQUEST);

    step->asked = author->asked;
    step->asked.op = op;
    step->asked.va = va;
    step->patience = author->patience;
    return step;
}

struct step *add_command(struct author *author, unsigned command, struct fence fence)
{
    struct step *step = add_step(author, STEP_COMMAND);

    step->command = command;
    step->fence = fence;
    return step;
}

static void add_word(struct author *author, enum step_kind kind, paddr_t address, uint64_t word)
{
    struct step *step = add_step(author, kind);

    step->address = address;
    step->word = word;
}

void add_poke(struct author *author, paddr_t address, uint64_t word)
{
    add_word(author, STEP_POKE, address, word);
    sparse_write(&author->tables, address, word_size(author->script.mmu), word);
}

void add_peek(struct author *author, paddr_t address, uint64_t word)
{
    add_word(author, STEP_PEEK, address, word);
}

pte_t author_word(const struct author *author, paddr_t address)
{
    return sparse_read(&author->tables, address, word_size(author->script.mmu), 0);
}
