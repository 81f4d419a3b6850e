/* Two things make random traffic find subtle faults. Pages, ASIDs and frames come in pairs that
 * differ in one bit and are used one after the other, so a comparator that lacks a bit confuses
 * them. And each script has a mood of its own, so that in some a TLB fills up and stays full, while
 * in others hardly anything happens but fences, races or resets. */
#include "sim/engine/verify/traffic.h"

#include "model/base/allocate.h"
#include "model/base/random.h"
#include "model/hw/pins.h"

#include <stdlib.h>

/* Most scripts are short, so that there are many moods. */
#define STEPS      500
#define MANY_STEPS 5000
#define LONG_STALL 300 /* cycles: enough to overflow a counter of 8 bits */

/* Each is "one time in so many", or 0 for never. */
struct mood {
    unsigned superpage, malformed, unmarked, global, restricted; /* of PTEs */
    unsigned new_page, stray, refusal, hurry;                    /* of requests */
    unsigned fence, broad_fence, remap, race, reset, idle_command;
    unsigned patience;
};

struct traffic {
    struct author author;
    const struct mmu_config *mmu;
    const struct mode_info *mode;
    struct mood mood;
    bool tame;

    struct asked *pages; /* the working set, each page with its address space */
    size_t page_count, latest, turn;
    paddr_t last_table, last_frame, last_pa;
};

/* The PTEs on the way to a page, from the root down. */
struct path {
    struct mapping steps[5];
    unsigned length;
};

/* ---- Dice ---- */

static uint64_t below(struct traffic *t, uint64_t bound)
{
    return random_below(&t->author.random, bound);
}

static bool one_in(struct traffic *t, unsigned times)
{
    return times && below(t, times) == 0;
}

static uint64_t ones(unsigned bits)
{
    return bits ? UINT64_MAX >> (64 - bits) : 0;
}

static uint64_t one_bit(struct traffic *t, unsigned from, unsigned to)
{
    return from < to ? (uint64_t)1 << (from + below(t, to - from)) : 0;
}

/* Often all zeros or all ones, in the whole or in a stretch. */
static uint64_t some_bits(struct traffic *t, unsigned bits)
{
    uint64_t value = random_next(&t->author.random) & ones(bits);
    uint64_t one_end = ones((unsigned)below(t, bits + 1));
    uint64_t stretch = one_end ^ ones((unsigned)below(t, bits + 1));

    switch (t->tame ? 0 : below(t, 12)) {
    case 0:
        return value & 15;
    case 1:
        return one_in(t, 2) ? 0 : one_bit(t, 0, bits);
    case 2:
        return ones(bits) ^ (one_in(t, 2) ? 0 : one_bit(t, 0, bits));
    case 3:
    case 4:
        return value | stretch;
    case 5:
    case 6:
        return value & ~stretch;
    default:
        return value;
    }
}

static unsigned some_rate(struct traffic *t, unsigned often, unsigned seldom)
{
    return one_in(t, 3) ? 0 : one_in(t, 2) ? often : seldom;
}

static void choose_mood(struct traffic *t)
{
    static const unsigned patiences[] = {0, 0, 0, 1, 1, 1, 2, 2, 3, 8};
    struct mood *mood = &t->mood;

    mood->superpage = one_in(t, 6) ? 1 : some_rate(t, 3, 12);
    mood->malformed = some_rate(t, 6, 40);
    mood->unmarked = some_rate(t, 2, 8);
    mood->global = some_rate(t, 3, 12);
    mood->restricted = some_rate(t, 2, 8);
    mood->new_page = one_in(t, 2) ? 4 : 30;
    mood->stray = some_rate(t, 8, 40);
    mood->refusal = some_rate(t, 6, 40);
    mood->hurry = one_in(t, 3) ? 1 : some_rate(t, 2, 5);
    mood->fence = some_rate(t, 5, 25);
    mood->broad_fence = some_rate(t, 2, 10);
    mood->remap = some_rate(t, 5, 30);
    mood->race = some_rate(t, 5, 30);
    mood->reset = one_in(t, 2) ? 0 : some_rate(t, 8, 80);
    mood->idle_command = some_rate(t, 10, 60);
    mood->patience = patiences[below(t, COUNT_OF(patiences))];
}

/* ---- Tables ---- */

static unsigned offset_bits(const struct traffic *t)
{
    return log2_of(size_at(t->mmu, 0));
}

/* Of something that is aligned to 2^low bytes: like the last such, or unlike it. */
static paddr_t some_place(struct traffic *t, paddr_t last, unsigned low)
{
    unsigned high = t->mode->physical_bits;

    if (low >= high)
        return 0;
    if (t->tame)
        return (1 + below(t, 255)) << low & ones(high);
    return one_in(t, 3) ? (last & ~ones(low)) ^ one_bit(t, low, high)
                        : some_bits(t, high - low) << low;
}

static paddr_t some_root(struct traffic *t)
{
    unsigned way = t->mmu->cache.size ? log2_of(t->mmu->cache.size / t->mmu->cache.ways) : 0;

    if (t->mmu->mode == MODE_BASE_LIMIT)
        return some_place(t, t->last_table, way);
    if (t->mmu->mode == MODE_REGISTERS)
        return 0;
    return t->last_table = some_place(t, t->last_table, t->tame ? 12 : 0);
}

static pte_t some_pte(struct traffic *t, unsigned level)
{
    bool leaf = level == 0 || one_in(t, t->mood.superpage * level);
    unsigned flags = leaf ? RWX | U | AD : is_x86(t->mmu) ? W | U | A : 0;
    paddr_t address;

    if (one_in(t, t->mood.restricted))
        flags &= ~(unsigned)(below(t, 32) & (leaf ? RWX | U : W | U));
    if (leaf && !(flags & R))
        flags = (flags & ~(unsigned)W) | X;
    if (one_in(t, t->mood.unmarked))
        flags &= ~(unsigned)(one_in(t, 3) ? D : one_in(t, 4) ? A : AD);
    if (one_in(t, leaf ? t->mood.global : 3 * t->mood.global))
        flags |= G;
    if (!leaf)
        address = t->last_table = some_place(t, t->last_table, 12);
    else if (one_in(t, 8))
        address = t->last_frame & -size_at(t->mmu, level);
    else
        address = t->last_frame = some_place(t, t->last_frame, log2_of(size_at(t->mmu, level)));

    /* These bits mean nothing to the hardware. */
    uint64_t ignored = is_x86(t->mmu) ? 0xe18 | (!leaf ? 0x40 : level ? 0x1000 : 0x80) : 0x300;

    return pte_to(t->mmu, address, level, flags) |
           (t->tame ? 0 : random_next(&t->author.random) & ignored);
}

static pte_t altered(struct traffic *t, pte_t pte)
{
    if (one_in(t, 6))
        return pte ^ below(t, 1024);
    return pte ^ one_bit(t, 0, one_in(t, 2) ? 10 : 8 * word_size(t->mmu));
}

/* Cycles after a request is accepted, up to about the end of a walk */
static unsigned some_moment(struct traffic *t)
{
    return (unsigned)below(t, (3 + t->mode->levels) * (2 + t->mood.patience) / 2);
}

/* A step comes when all is quiet, or else in the thick of the last request. */
static void cue_next(struct traffic *t)
{
    enum when cue = one_in(t, 3) ? WHEN_AT_ONCE : WHEN_ACCEPTED;
    unsigned delay = one_in(t, 3) ? some_moment(t) : 0;

    if (one_in(t, t->mood.hurry))
        author_cue(&t->author, cue, delay);
    else
        author_cue(&t->author, WHEN_IDLE, one_in(t, 2000) ? LONG_STALL : delay % 2);
}

static struct step *write_entry(struct traffic *t, const struct asked *page, pte_t pte,
                                unsigned level)
{
    struct fence where = {one_in(t, 2), one_in(t, 2), page->va, page->context.asid};
    struct step *step = add_command(&t->author, CMD_WRITE, where);

    step->word = pte;
    step->level = level;
    return step;
}

/* A software walker's table is the author's alone. */
static void put_pte(struct traffic *t, const struct asked *page, paddr_t address, pte_t pte)
{
    sparse_write(&t->author.tables, address, word_size(t->mmu), pte);
    if (t->mmu->mode == MODE_REGISTERS)
        write_entry(t, page, pte, 0);
    else if (t->mmu->walker == BY_HARDWARE)
        add_poke(&t->author, address, pte);
}

/* Makes the PTEs that are not there yet. The path is empty if no table translates the page. */
static struct path path_to(struct traffic *t, const struct asked *page)
{
    struct path path = {.length = 0};

    if (!page->mode || !t->mode->levels || !is_in_range(t->mmu, page))
        return path;
    for (struct mapping at = mapping_root(t->mmu, page); !at.leaf && !at.flaw;) {
        paddr_t address = pte_address(t->mmu, &at, page->va);

        if (!sparse_is_written(&t->author.tables, address)) {
            pte_t pte = some_pte(t, at.level - 1);

            author_cue(&t->author, WHEN_AT_ONCE, 0);
            put_pte(t, page, address, one_in(t, t->mood.malformed) ? altered(t, pte) : pte);
        }
        at = mapping_below(t->mmu, &at, page->va, author_word(&t->author, address));
        path.steps[path.length++] = at;
    }
    return path;
}

/* ---- The working set ---- */

static vaddr_t made_canonical(const struct traffic *t, const struct asked *page)
{
    if (!t->mode->sign_extended || !page->mode)
        return page->va & ones(page->mode ? (unsigned)t->mmu->address_bits : 8 * word_size(t->mmu));

    uint64_t half = size_at(t->mmu, levels_asked(t->mmu, page)) / 2;

    return page->va & half ? page->va | -half : page->va & (half - 1);
}

static unsigned some_mode(struct traffic *t)
{
    if (one_in(t, 6))
        return 0;
    return t->mode->sign_extended ? 8 + (unsigned)below(t, 3) : 1 + (unsigned)below(t, 15);
}

static struct asked neighbour_of(struct traffic *t, struct asked page)
{
    unsigned width = page.mode ? (unsigned)t->mmu->address_bits : t->mode->physical_bits;
    unsigned low = offset_bits(t), change = (unsigned)below(t, 20);

    if (change < 6) {
        page.va ^= one_bit(t, low, width);
    } else if (change < 10) {
        page.va += one_in(t, 2) ? t->mmu->page_size : size_at(t->mmu, 0);
    } else if (change < 12) {
        page.va = some_bits(t, width - low) << low;
        page.va |= some_bits(t, low);
    } else if (change < 16) {
        page.context.asid ^= (unsigned)one_bit(t, 0, asid_width(t->mmu));
    } else if (change < 18) {
        page.context.asid = (unsigned)some_bits(t, asid_width(t->mmu));
    }
    if (change >= 18 || (!page.mode && one_in(t, 2)))
        page.mode = t->tame ? t->author.asked.mode : some_mode(t);
    if (change >= 12 && !one_in(t, 3))
        page.context.root = some_root(t);
    page.va = made_canonical(t, &page);
    return page;
}

static void choose_pages(struct traffic *t)
{
    const struct mmu_config *mmu = t->mmu;
    uint64_t reach = max_u64(mmu->tlb_entries, mmu->l2_tlb_entries);
    const uint64_t counts[] = {2, 4, 8, mmu->tlb_entries + 1, reach + 1, 2 * reach + 1};
    struct asked page = t->author.asked;

    t->page_count = counts[below(t, COUNT_OF(counts))];
    t->pages = allocate(t->page_count, sizeof *t->pages);
    if (!t->tame && one_in(t, 2))
        page.mode = some_mode(t);
    page.context.root = some_root(t);
    page.context.asid = (unsigned)some_bits(t, asid_width(mmu));
    page.context.length = UINT64_MAX;
    page.va = some_bits(t, (unsigned)mmu->address_bits - offset_bits(t)) << offset_bits(t);
    for (size_t i = 0; i < t->page_count; i++)
        t->pages[i] = page = neighbour_of(t, page);
}

static struct asked *some_page(struct traffic *t)
{
    if (one_in(t, 2))
        t->latest = t->turn++ % t->page_count;
    else if (one_in(t, 2))
        t->latest = below(t, t->page_count);
    return &t->pages[t->latest];
}

/* ---- What happens ---- */

/* Just inside a limit, or just outside. */
static uint64_t near(struct traffic *t, uint64_t value)
{
    return one_in(t, 2) ? value + below(t, 3) - 1 : value ^ one_bit(t, 0, 64);
}

static void stray_from(struct traffic *t, struct asked *asked)
{
    bool base_limit = t->mmu->mode == MODE_BASE_LIMIT;
    uint64_t too_short = base_limit ? asked->va : asked->va / t->mmu->page_size;

    if (base_limit && !t->mmu->cache.size && one_in(t, 3))
        asked->context.root = near(t, -asked->va) & UINT32_MAX;
    else if ((base_limit || t->mmu->mode == MODE_FLAT) && one_in(t, 2))
        asked->context.length = one_in(t, 8) ? some_bits(t, 64) : near(t, too_short);
    else if (one_in(t, 5))
        asked->mode = 0;
    else if (!asked->mode && one_in(t, 4))
        asked->va = near(t, ones(t->mode->physical_bits)) & ones(8 * word_size(t->mmu));
    else if (word_size(t->mmu) == 8 && one_in(t, 4))
        asked->va ^= ~ones(t->mode->physical_bits - (unsigned)below(t, 24));
    else
        asked->va ^= one_bit(t, one_in(t, 2) ? 0 : 4 * word_size(t->mmu), 8 * word_size(t->mmu));
}

/* Somewhere in the page of the path's leaf, however large that is. */
static vaddr_t within(struct traffic *t, vaddr_t va, const struct path *path)
{
    unsigned level = path->length && one_in(t, 2) ? path->steps[path->length - 1].level : 0;
    unsigned bits = log2_of(size_at(t->mmu, level));

    if (t->tame || !one_in(t, 3))
        return va;
    return va ^ (one_in(t, 2) ? one_bit(t, 0, bits) : some_bits(t, bits));
}

static struct step *request(struct traffic *t, const struct asked *asked)
{
    cue_next(t);

    struct step *step = add_request(&t->author, asked->op, asked->va);

    step->asked = *asked;
    step->patience = one_in(t, 1000) ? LONG_STALL : t->mood.patience;
    if (one_in(t, t->mood.refusal) && one_in(t, 3))
        step->refuses_writes = true;
    else if (one_in(t, t->mood.refusal))
        step->refused_access = 1 + (unsigned)below(t, t->mode->levels + 2);
    return step;
}

static void visit_as(struct traffic *t, const struct asked *page, enum access op)
{
    struct path path = path_to(t, page);
    const struct mapping *leaf = path.length ? &path.steps[path.length - 1] : NULL;
    struct asked asked = *page;

    if (leaf && t->mmu->walker == BY_SOFTWARE && one_in(t, 3)) {
        cue_next(t);
        write_entry(t, page, leaf->pte, one_in(t, 30) ? (unsigned)below(t, 8) : leaf->level);
    }
    asked.va = within(t, asked.va, &path);
    asked.op = op;
    asked.byte = (uint8_t)below(t, 256);
    asked.context.user = one_in(t, 2) || (asked.op == ACCESS_FETCH && !t->mood.restricted);
    asked.context.sum = !one_in(t, t->mood.restricted ? 3 : 20);
    asked.context.mxr = one_in(t, 2);
    asked.context.update_ad = !one_in(t, 6);
    asked.context.length &= ones(8 * word_size(t->mmu));
    t->last_pa = leaf ? leaf->base + (asked.va & (size_at(t->mmu, leaf->level) - 1))
                      : asked.va + (asked.mode ? asked.context.root : 0);
    if (one_in(t, t->mood.stray))
        stray_from(t, &asked);
    request(t, &asked);
    if (leaf && leaf->flaw && one_in(t, 3)) {
        cue_next(t);
        put_pte(t, page, leaf->address, some_pte(t, leaf->level));
    }
}

static void visit(struct traffic *t, const struct asked *page)
{
    visit_as(t, page, (enum access)(below(t, 5) % 3));
}

static void fence(struct traffic *t, const struct asked *page)
{
    struct path path = path_to(t, page);
    struct fence fence = {.by_address = !one_in(t, t->mood.broad_fence)};

    fence.by_asid = one_in(t, 2);
    fence.va = within(t, page->va, &path);
    fence.asid = page->context.asid;
    /* What a fence does not select by must not matter. */
    if (!fence.by_address || one_in(t, 20))
        fence.va ^= one_bit(t, 0, 8 * word_size(t->mmu));
    if (!fence.by_asid || one_in(t, 20))
        fence.asid ^= (unsigned)one_bit(t, 0, asid_width(t->mmu));
    cue_next(t);
    add_command(&t->author, CMD_FENCE, fence);
}

static void remap(struct traffic *t, const struct asked *page)
{
    struct path path = path_to(t, page);

    if (!path.length)
        return;

    const struct mapping *old = &path.steps[one_in(t, 2) ? below(t, path.length) : path.length - 1];

    cue_next(t);
    put_pte(t, page, old->address, one_in(t, 2) ? altered(t, old->pte) : some_pte(t, old->level));
}

static void load_physical(struct traffic *t, paddr_t address)
{
    if (t->mmu->cache.size && address <= ones(8 * word_size(t->mmu)))
        request(t, &(struct asked){.va = address});
}

/* A PTE needs its A or D again, and others change it while the walker tries to write it. A data
 * cache may hold it meanwhile. */
static void race(struct traffic *t, const struct asked *page)
{
    struct path path = path_to(t, page);

    if (!path.length)
        return;

    const struct mapping *target =
        &path.steps[is_x86(t->mmu) ? below(t, path.length) : path.length - 1];
    pte_t pte = target->pte & ~pte_bits(t->mmu, one_in(t, 2) ? AD : D);
    uint64_t rivals = one_in(t, 30) ? below(t, 40) : below(t, 3);

    cue_next(t);
    put_pte(t, page, target->address, pte);
    fence(t, page);
    load_physical(t, target->address);
    visit(t, page);
    while (has_table_in_memory(t->mmu) && t->mmu->walker == BY_HARDWARE && rivals--) {
        if (rivals)
            pte ^= 0x200; /* which means nothing, so the walker tries again */
        else if (one_in(t, 4))
            pte |= pte_bits(t->mmu, AD);
        else
            pte = one_in(t, 2) ? altered(t, pte) : some_pte(t, target->level);
        author_cue(&t->author, WHEN_WRITE, 0);
        add_poke(&t->author, target->address, pte);
    }
    load_physical(t, target->address);
}

/* A store to a clean entry walks again, and the PTE that it finds takes that entry's place. */
static void overwrite(struct traffic *t, const struct asked *page)
{
    struct path path = path_to(t, page);

    if (!path.length)
        return;

    const struct mapping *leaf = &path.steps[path.length - 1];

    cue_next(t);
    put_pte(t, page, leaf->address, leaf->pte & ~pte_bits(t->mmu, D));
    fence(t, page);
    visit_as(t, page, ACCESS_LOAD);
    remap(t, page);
    visit_as(t, page, ACCESS_STORE);
    visit(t, page);
}

/* One that this hardware has no use for, or that only reads. */
static void idle_command(struct traffic *t, const struct asked *page)
{
    bool takes_writes = t->mmu->walker == BY_SOFTWARE || t->mmu->mode == MODE_REGISTERS;
    pte_t pte = t->mode->levels ? some_pte(t, 0) : 0;

    cue_next(t);
    write_entry(t, page, pte, 0)->command =
        takes_writes ? CMD_READ + (unsigned)one_in(t, 4) : CMD_WRITE + (unsigned)below(t, 3);
}

/* Often in the middle of a walk */
static void reset(struct traffic *t, const struct asked *page)
{
    if (one_in(t, 2)) {
        fence(t, page);
        visit(t, page);
        author_cue(&t->author, WHEN_ACCEPTED, some_moment(t));
    } else {
        cue_next(t);
    }
    add_step(&t->author, STEP_RESET);
    if (t->mmu->mode == MODE_REGISTERS && one_in(t, 2))
        sparse_clear(&t->author.tables);
}

static void change_data(struct traffic *t)
{
    paddr_t address = t->last_pa & ones(t->mode->physical_bits) & -(paddr_t)word_size(t->mmu);

    author_cue(&t->author, WHEN_ACCEPTED, (unsigned)below(t, 4 + 4 * t->mood.patience));
    add_poke(&t->author, address, random_next(&t->author.random) & ones(8 * word_size(t->mmu)));
}

/* A page is used, something happens, and the page is often used again to show what came of it. */
static void add_scene(struct traffic *t)
{
    const struct mood *mood = &t->mood;
    struct asked page = *some_page(t);
    bool to_neighbour = one_in(t, mood->new_page);

    /* So that the neighbour comes while this page's entry is being written */
    if (to_neighbour && mood->fence && one_in(t, 2))
        fence(t, &page);
    if (one_in(t, mood->race))
        (one_in(t, 3) ? overwrite : race)(t, &page);
    else
        visit(t, &page);
    if (to_neighbour)
        page = t->pages[below(t, t->page_count)] = neighbour_of(t, page);
    else if (one_in(t, 4))
        page = t->pages[below(t, t->page_count)];
    if (t->mmu->cache.size && one_in(t, mood->remap))
        change_data(t);
    if (one_in(t, mood->remap))
        remap(t, &page);
    if (one_in(t, mood->fence))
        fence(t, &page);
    if (one_in(t, t->mmu->mode == MODE_REGISTERS ? 3 : mood->idle_command))
        idle_command(t, &page);
    if (one_in(t, mood->reset))
        reset(t, &page);
    if (!one_in(t, 6))
        visit(t, &page);
    if (one_in(t, mood->new_page)) {
        page.context.asid ^= (unsigned)one_bit(t, 0, asid_width(t->mmu));
        visit(t, &page);
    }
}

struct script random_script(const struct mmu_config *mmu, uint64_t seed, bool tame)
{
    struct traffic t = {.mmu = mmu, .mode = mode_info(mmu->mode), .tame = tame};

    author_begin(&t.author, mmu, seed);
    choose_mood(&t);
    choose_pages(&t);

    size_t steps = (one_in(&t, 20) ? MANY_STEPS : STEPS) + 12 * t.page_count;

    while (t.author.script.count < steps)
        add_scene(&t);
    free(t.pages);
    return author_end(&t.author);
}
