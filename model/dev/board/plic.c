#include "model/dev/board/plic.h"

enum {
    PENDING = 0x1000,
    ENABLE = 0x2000,
    ENABLE_STRIDE = 0x80,
    THRESHOLD = 0x200000,
    CLAIM = 0x200004,
    CONTEXT_STRIDE = 0x1000,
};

enum { TOP_PRIORITY = 7 };

/* The source that would interrupt a context, or 0. A tie goes to the lowest. */
static unsigned most_urgent(const struct plic *plic, const struct plic_context *context)
{
    uint32_t waiting = plic->pending & ~plic->claimed & context->enabled;
    uint32_t to_beat = context->threshold;
    unsigned best = 0;

    for (; waiting; waiting &= waiting - 1) {
        unsigned source = log2_of(waiting);

        if (plic->priorities[source] > to_beat) {
            best = source;
            to_beat = plic->priorities[source];
        }
    }
    return best;
}

static void update(const struct plic *plic)
{
    for (unsigned i = 0; i < PLIC_CONTEXTS; i++)
        wire_drive(&plic->contexts[i].output, most_urgent(plic, &plic->contexts[i]) != 0);
}

static void set_source(void *receiver, unsigned source, bool high)
{
    struct plic *plic = receiver;

    plic->pending = (plic->pending & ~(1U << source)) | (uint32_t)high << source;
    update(plic);
}

struct wire plic_input(struct plic *plic, unsigned source)
{
    return (struct wire){set_source, plic, source};
}

bool plic_passes(const struct plic *plic, unsigned source, unsigned context)
{
    return (plic->contexts[context].enabled & ~plic->claimed) >> source & 1 &&
           plic->priorities[source] > plic->contexts[context].threshold;
}

static unsigned claim(struct plic *plic, const struct plic_context *context)
{
    unsigned source = most_urgent(plic, context);

    plic->pending &= ~(1U << source);
    plic->claimed |= 1U << source;
    update(plic);
    return source;
}

bool plic_load(struct plic *plic, uint64_t offset, unsigned size, uint64_t *value)
{
    if (size != 4 || offset % 4 != 0)
        return false;

    *value = 0;
    if (offset / 4 < PLIC_SOURCES)
        *value = plic->priorities[offset / 4];
    else if (offset == PENDING)
        *value = plic->pending;
    for (uint64_t i = 0; i < PLIC_CONTEXTS; i++) {
        if (offset == ENABLE + i * ENABLE_STRIDE)
            *value = plic->contexts[i].enabled;
        else if (offset == THRESHOLD + i * CONTEXT_STRIDE)
            *value = plic->contexts[i].threshold;
        else if (offset == CLAIM + i * CONTEXT_STRIDE)
            *value = claim(plic, &plic->contexts[i]);
    }
    return true;
}

bool plic_store(struct plic *plic, uint64_t offset, unsigned size, uint64_t value)
{
    uint32_t word = (uint32_t)value;

    if (size != 4 || offset % 4 != 0)
        return false;

    if (offset != 0 && offset / 4 < PLIC_SOURCES)
        plic->priorities[offset / 4] = word & TOP_PRIORITY;
    for (uint64_t i = 0; i < PLIC_CONTEXTS; i++) {
        if (offset == ENABLE + i * ENABLE_STRIDE)
            plic->contexts[i].enabled = word & ~1U;
        else if (offset == THRESHOLD + i * CONTEXT_STRIDE)
            plic->contexts[i].threshold = word & TOP_PRIORITY;
        else if (offset == CLAIM + i * CONTEXT_STRIDE && word < PLIC_SOURCES)
            plic->claimed &= ~(1U << word);
    }
    update(plic);
    return true;
}
