#include "sim/engine/verify/spike.h"

#include "model/base/allocate.h"
#include "model/hw/pins.h"
#include "sim/host/cache.h"
#include "sim/host/key.h"
#include "sim/input/file/lines.h"
#include "sim/input/vectors.h"

#include <stdlib.h>

static const struct {
    const char *path, *text;
} vectors[] = {
#include "embedded_vectors.h"
};

static bool write_vectors(void *context, const char *folder, struct error *error)
{
    (void)context;
    return write_source(folder, vectors->path, vectors->text, error);
}

static struct lines *open_vectors(struct error *error)
{
    uint64_t key = NEW_KEY;

    key_add_text(&key, vectors->text);

    char *folder = cache_get(&(struct cache_entry){"vectors", key, write_vectors, NULL}, error);
    char *path = folder ? format_text("%s/%s", folder, vectors->path) : NULL;
    struct lines *lines = path ? lines_open(path, error) : NULL;

    free(path);
    free(folder);
    return lines;
}

static bool has_mode(const struct mmu_config *mmu, enum mode mode)
{
    return mode == MODE_SV32 ? mmu->mode == mode : mmu->mode >= mode && mmu->mode <= MODE_SV57;
}

/* A store writes 0, and so leaves nothing behind for the next vector to find. */
static void add_vector(struct author *author, const struct vector *vector)
{
    const struct vector_words *before = &vector->before;
    unsigned levels = mode_info(vector->mode)->levels;

    for (size_t i = 0; i < before->count; i++)
        add_poke(author, before->words[i].address, before->words[i].value);
    author->asked.mode = levels > 2 ? 5 + levels : 1;
    author->asked.context = vector->context;
    author->patience = (unsigned)(vector->line % 3);

    struct step *step = add_request(author, vector->op, vector->va);
    bool stores = author->script.mmu->cache.size && vector->op == ACCESS_STORE;

    step->expected.known = true;
    step->expected.outcome = vector->outcome;
    step->expected.pa = vector->pa;
    for (size_t i = 0; i < before->count; i++) {
        const struct vector_word *word = &before->words[i];
        const struct vector_word *after = vector_word_at(&vector->changed, word->address);

        if (!stores || vector->pa / 8 != word->address / 8)
            add_peek(author, word->address, (after ? after : word)->value);
        add_poke(author, word->address, 0);
    }
    add_command(author, CMD_FENCE, (struct fence){0});
}

struct script spike_script(const struct mmu_config *mmu, uint64_t seed, struct error *error)
{
    struct lines *lines = open_vectors(error);
    struct author author;
    struct vector vector;

    author_begin(&author, mmu, seed);
    author.script.ram_base = VECTOR_RAM_BASE;
    author.script.ram_size = VECTOR_RAM_SIZE;
    while (lines && vector_read(lines, &vector, error)) {
        if (has_mode(mmu, vector.mode))
            add_vector(&author, &vector);
    }
    if (lines)
        lines_close(lines);
    return author_end(&author);
}
