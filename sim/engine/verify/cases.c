/* A result is written down only where every correct design gives it. The referee judges the rest.
 */
#include "sim/engine/verify/cases.h"

#include "model/hw/pins.h"

#define KB          0x400ULL
#define MB          0x100000ULL
#define VA          0x1000ULL
#define FRAME       0x5000ULL
#define OTHER       0xa000ULL
#define FIRST_TABLE (48 * MB)

#define EACH_OP(op) for (enum access op = ACCESS_LOAD; (op) <= ACCESS_FETCH; (op)++)

/* ---- Words to write them in ---- */

static const struct mmu_config *mmu_of(const struct author *a)
{
    return a->script.mmu;
}

static unsigned levels_of(const struct author *a)
{
    return levels_asked(mmu_of(a), &a->asked);
}

static unsigned top_address_bit(const struct author *a)
{
    return log2_of(size_at(mmu_of(a), levels_of(a))) - 1;
}

static paddr_t new_table(struct author *a)
{
    return FIRST_TABLE + 4 * KB * a->tables_made++;
}

static void fence(struct author *a, struct fence fence)
{
    add_command(a, CMD_FENCE, fence);
}

static void flush(struct author *a)
{
    fence(a, (struct fence){0});
}

static void start_afresh(struct author *a)
{
    a->asked.context = (struct mmu_context){.root = new_table(a), .update_ad = true};
    flush(a);
}

/* Where the PTE of a level is, with the tables above it made if need be. */
static paddr_t pte_place(struct author *a, vaddr_t va, unsigned level)
{
    const struct mmu_config *mmu = mmu_of(a);

    for (struct mapping at = mapping_root(mmu, &a->asked);;) {
        paddr_t place = pte_address(mmu, &at, va);

        if (at.level - 1 == level)
            return place;
        if (!author_word(a, place))
            add_poke(a, place, pte_to(mmu, new_table(a), 1, is_x86(mmu) ? W | U | A : 0));
        at = mapping_below(mmu, &at, va, author_word(a, place));
    }
}

static paddr_t map(struct author *a, vaddr_t va, unsigned level, paddr_t pa, unsigned flags)
{
    paddr_t place = pte_place(a, va, level);

    add_poke(a, place, pte_to(mmu_of(a), pa, level, flags));
    return place;
}

static struct step *ends(struct author *a, enum access op, vaddr_t va, enum outcome outcome)
{
    struct step *step = add_request(a, op, va);

    step->expected.known = true;
    step->expected.outcome = outcome;
    return step;
}

static void gives(struct author *a, enum access op, vaddr_t va, paddr_t pa)
{
    ends(a, op, va, OUTCOME_DONE)->expected.pa = pa;
}

static void faults(struct author *a, enum access op, vaddr_t va)
{
    ends(a, op, va, OUTCOME_PAGE_FAULT);
}

static void holds(struct author *a, paddr_t place, paddr_t pa, unsigned flags)
{
    add_peek(a, place, pte_to(mmu_of(a), pa, 0, flags));
}

/* The referee judges the byte that a data cache gives. */
static void load_through_cache(struct author *a, paddr_t pa)
{
    if (mmu_of(a)->cache.size)
        add_request(a, ACCESS_LOAD, pa)->asked.mode = 0;
}

/* ---- Faults that have shipped in other RISC-V MMUs ---- */

static void a_faulting_access_sets_neither_a_nor_d(struct author *a)
{
    paddr_t misaligned = map(a, 8 * MB, 1, 4 * MB + 4 * KB, RWX),
            user = map(a, VA, 0, FRAME, X | U);

    EACH_OP (op)
        faults(a, op, 8 * MB);
    faults(a, ACCESS_FETCH, VA);
    holds(a, misaligned, 4 * MB + 4 * KB, RWX);
    holds(a, user, FRAME, X | U);
}

static void a_store_to_a_clean_entry_sets_d(struct author *a)
{
    paddr_t leaf = map(a, VA, 0, FRAME, R | W);

    gives(a, ACCESS_LOAD, VA, FRAME);
    holds(a, leaf, FRAME, R | W | A);
    gives(a, ACCESS_STORE, VA, FRAME);
    holds(a, leaf, FRAME, R | W | AD);

    a->asked.context.update_ad = false;
    leaf = map(a, 2 * VA, 0, OTHER, R | W | A);
    gives(a, ACCESS_LOAD, 2 * VA, OTHER);
    faults(a, ACCESS_STORE, 2 * VA);
    holds(a, leaf, OTHER, R | W | A);
}

static void an_update_never_brings_back_a_changed_pte(struct author *a)
{
    paddr_t leaf = map(a, VA, 0, FRAME, R | W | A);

    faults(a, ACCESS_STORE, VA);
    author_cue(a, WHEN_WRITE, 0);
    add_poke(a, leaf, 0);
    add_peek(a, leaf, 0);

    map(a, VA, 0, FRAME, R | W | A);
    gives(a, ACCESS_STORE, VA, OTHER);
    author_cue(a, WHEN_WRITE, 0);
    map(a, VA, 0, OTHER, R | W);
    holds(a, leaf, OTHER, R | W | AD);

    leaf = map(a, 2 * VA, 0, FRAME, R | W | A);
    gives(a, ACCESS_LOAD, 2 * VA, FRAME);
    add_poke(a, leaf, 0);
    faults(a, ACCESS_STORE, 2 * VA);
    add_peek(a, leaf, 0);
}

static void a_fence_covers_the_asid_that_it_names(struct author *a)
{
    for (int by_address = 0; by_address <= 1; by_address++) {
        start_afresh(a);
        map(a, VA, 0, FRAME, R | AD);
        for (a->asked.context.asid = 2; a->asked.context.asid; a->asked.context.asid--)
            gives(a, ACCESS_LOAD, VA, FRAME);
        map(a, VA, 0, OTHER, R | AD);
        fence(a, (struct fence){by_address, true, VA, 2});
        a->asked.context.asid = 2;
        gives(a, ACCESS_LOAD, VA, OTHER);
    }
}

static void a_fence_by_address_covers_a_whole_superpage(struct author *a)
{
    for (unsigned level = 1; level < levels_of(a); level++) {
        uint64_t size = size_at(mmu_of(a), level), offsets[] = {0, 4 * KB, size - 4 * KB};

        start_afresh(a);
        for (paddr_t frame = size; frame <= 2 * size; frame += size) {
            map(a, size, level, frame, R | AD);
            fence(a, (struct fence){.by_address = true, .va = size + 4 * KB});
            for (size_t i = 0; i < COUNT_OF(offsets); i++)
                gives(a, ACCESS_LOAD, size + offsets[i], frame + offsets[i]);
        }
    }
}

/* The PTE at `level` changes, and the fence comes, `delay` cycles into a walk. */
static void fence_during_walk(struct author *a, unsigned level, struct fence how, unsigned delay)
{
    start_afresh(a);
    map(a, VA, 0, FRAME, R | AD);
    add_request(a, ACCESS_LOAD, VA);
    author_cue(a, WHEN_ACCEPTED, delay);
    add_poke(a, pte_place(a, VA, level), 0);
    author_cue(a, WHEN_ACCEPTED, 0);
    fence(a, how);
    map(a, VA, 0, OTHER, R | AD);
    gives(a, ACCESS_LOAD, VA, OTHER);
}

static void a_fence_during_a_walk_leaves_nothing_behind(struct author *a)
{
    for (unsigned delay = 0; delay <= (levels_of(a) + 3) * (1 + a->patience); delay++) {
        for (unsigned level = 0; level < levels_of(a); level++)
            fence_during_walk(a, level, (struct fence){0}, delay);
        fence_during_walk(a, 0, (struct fence){.by_address = true, .va = VA}, delay);
        fence_during_walk(a, 0, (struct fence){.by_asid = true}, delay);
    }
}

static void two_matching_entries_are_never_blended(struct author *a)
{
    map(a, VA, 0, OTHER, R | AD);
    gives(a, ACCESS_LOAD, VA, OTHER);
    map(a, 0, 1, 4 * MB, X | AD);
    add_request(a, ACCESS_FETCH, 4 * VA);
    add_request(a, ACCESS_LOAD, VA);
    add_request(a, ACCESS_FETCH, VA);
    flush(a);
    faults(a, ACCESS_LOAD, VA);
    gives(a, ACCESS_FETCH, VA, 4 * MB + VA);
}

static void any_low_ppn_bit_misaligns_a_superpage(struct author *a)
{
    for (unsigned level = 1; level < levels_of(a); level++) {
        start_afresh(a);
        for (paddr_t stray = 4 * KB; stray < size_at(mmu_of(a), level); stray *= 2) {
            map(a, 0, level, stray, RWX | AD);
            EACH_OP (op)
                faults(a, op, VA);
        }
        map(a, 0, level, 0, RWX | AD);
        EACH_OP (op)
            gives(a, op, VA, VA);
    }
}

static void a_reserved_bit_stops_the_walk_and_rsw_does_not(struct author *a)
{
    map(a, VA, 0, FRAME, RWX | AD);
    for (unsigned level = 0; level < levels_of(a); level++) {
        paddr_t place = pte_place(a, VA, level);
        pte_t good = author_word(a, place);
        pte_t reserved = (word_size(mmu_of(a)) == 8 ? UINT64_MAX << 54 : 0) | (level ? AD | U : 0);

        for (; reserved; reserved &= reserved - 1) {
            add_poke(a, place, good | (reserved & -reserved));
            flush(a);
            EACH_OP (op)
                faults(a, op, VA);
        }
        add_poke(a, place, good | 0x300);
        flush(a);
        EACH_OP (op)
            gives(a, op, VA, FRAME);
    }
}

static void an_address_must_be_canonical_even_on_a_hit(struct author *a)
{
    unsigned sign = top_address_bit(a);
    vaddr_t high = (word_size(mmu_of(a)) == 8 ? UINT64_MAX : UINT32_MAX) >> sign << sign | VA;

    map(a, VA, 0, FRAME, RWX | AD);
    map(a, high, 0, OTHER, RWX | AD);
    gives(a, ACCESS_LOAD, VA, FRAME);
    gives(a, ACCESS_LOAD, high, OTHER);
    for (int round = 0; round < 2 && word_size(mmu_of(a)) == 8; round++) {
        for (unsigned bit = sign; bit < 64; bit++) {
            EACH_OP (op) {
                faults(a, op, VA ^ 1ULL << bit);
                faults(a, op, high ^ 1ULL << bit);
            }
        }
        flush(a);
    }
}

static void sum_does_not_let_the_supervisor_run_user_code(struct author *a)
{
    map(a, VA, 0, FRAME, U | R | X | AD);
    a->asked.context.user = true;
    gives(a, ACCESS_FETCH, VA, FRAME);
    a->asked.context.user = false;
    a->asked.context.sum = true;
    gives(a, ACCESS_LOAD, VA, FRAME);
    faults(a, ACCESS_FETCH, VA);
    flush(a);
    faults(a, ACCESS_FETCH, VA);
    gives(a, ACCESS_LOAD, VA, FRAME);
}

static void toggle_and_load(struct author *a, bool *bit, unsigned flags)
{
    start_afresh(a);
    map(a, VA, 0, FRAME, flags | AD);
    *bit = true;
    gives(a, ACCESS_LOAD, VA, FRAME);
    *bit = false;
    faults(a, ACCESS_LOAD, VA);
    *bit = true;
    gives(a, ACCESS_LOAD, VA, FRAME);
}

static void mxr_and_sum_apply_with_no_fence(struct author *a)
{
    toggle_and_load(a, &a->asked.context.mxr, X);
    toggle_and_load(a, &a->asked.context.sum, R | U);
}

static void a_refused_walk_reports_the_original_access(struct author *a)
{
    const paddr_t nowhere = a->script.ram_size = 256 * MB;

    for (unsigned level = 0; level < levels_of(a); level++) {
        start_afresh(a);
        if (level + 1 == levels_of(a))
            a->asked.context.root = nowhere;
        else
            map(a, VA, level + 1, nowhere, 0);
        EACH_OP (op)
            ends(a, op, VA + 0x123, OUTCOME_ACCESS_FAULT);
    }
}

/* The processor splits such an access. Here it does so into bytes. */
static void each_page_of_a_crossing_access_is_checked(struct author *a)
{
    const paddr_t far = 20 * MB;

    map(a, VA, 0, FRAME, RWX | AD);
    map(a, 2 * VA, 0, far, RWX | AD);
    for (unsigned i = 0; i < 8; i++)
        gives(a, ACCESS_STORE, VA + 0xffc + i, i < 4 ? FRAME + 0xffc + i : far + i - 4);
    add_poke(a, pte_place(a, 2 * VA, 0), 0);
    fence(a, (struct fence){.by_address = true, .va = 2 * VA});
    EACH_OP (op) {
        gives(a, op, VA + 0xffe, FRAME + 0xffe);
        faults(a, op, 2 * VA);
    }
}

/* ---- What random traffic is unlikely to cover, in any tree of tables ---- */

/* At the last level, each meets every access in every context, as a miss and then as a hit. */
static void every_combination_of_flags(struct author *a)
{
    struct mmu_context *context = &a->asked.context;

    for (unsigned level = 0; level < levels_of(a) && !a->patience; level++) {
        start_afresh(a);
        map(a, VA, 0, 0, RWX | U | AD);

        paddr_t place = pte_place(a, VA, level);
        pte_t rest = level % 2 ? author_word(a, place) & ~0xffULL : 0;

        for (unsigned flags = 0; flags < 256; flags++) {
            for (unsigned kind = 0; kind < 48 && (flags & V || kind == 0); kind += level ? 7 : 1) {
                unsigned bits = (kind + flags) / 3 % 16;

                context->user = bits & 1;
                context->sum = bits & 2;
                context->mxr = bits & 4;
                context->update_ad = bits & 8;
                add_poke(a, place, rest | flags);
                flush(a);
                add_request(a, (enum access)(kind % 3), VA);
                add_request(a, (enum access)((kind + kind / 3 + flags / 2) % 3), VA);
            }
        }
    }
}

/* The second request comes as the entry for the first is being written, and then again later. */
static void tell_apart(struct author *a, vaddr_t other_va, unsigned other_asid)
{
    const paddr_t top = ((paddr_t)1 << mode_info(mmu_of(a)->mode)->physical_bits) - 4 * KB;
    struct mmu_context *context = &a->asked.context, contexts[2];

    for (unsigned second = 0; second <= 1; second++) {
        start_afresh(a);
        context->root = second && !other_asid ? contexts[0].root : context->root;
        context->asid = second ? other_asid : 0;
        map(a, second ? other_va : 0, 0, second ? FRAME : top, R | AD);
        contexts[second] = *context;
    }
    for (unsigned turn = 0; turn < 4; turn++) {
        *context = contexts[turn % 2];
        author_cue(a, WHEN_ACCEPTED, 0);
        gives(a, ACCESS_LOAD, turn % 2 ? other_va : 0, turn % 2 ? FRAME : top);
    }
}

static void every_bit_of_a_page_and_of_an_asid_counts(struct author *a)
{
    unsigned top = top_address_bit(a);

    for (unsigned bit = 12; bit <= top; bit++)
        tell_apart(a, (bit == top && top > 31 ? UINT64_MAX : 1) << bit, 0);
    for (unsigned bit = 0; bit < asid_width(mmu_of(a)); bit++)
        tell_apart(a, 0, 1U << bit);
}

/* A leaf that lacks A or D loses the race for its write, and then has that write refused. */
static void disturb_update(struct author *a, enum access op, unsigned level, unsigned flags)
{
    const paddr_t size = size_at(mmu_of(a), level);
    const pte_t rivals[] = {0, pte_to(mmu_of(a), 2 * size, level, flags)};

    for (size_t i = 0; i <= COUNT_OF(rivals); i++) {
        paddr_t place = map(a, 0, level, size, flags);

        flush(a);
        add_request(a, op, size - 1)->refuses_writes = i == COUNT_OF(rivals);
        if (i < COUNT_OF(rivals)) {
            author_cue(a, WHEN_WRITE, 0);
            add_poke(a, place, rivals[i]);
        }
        add_request(a, op, size - 1);
    }
}

/* Random traffic makes few of the largest pages. */
static void every_size_of_page_is_updated_and_fenced(struct author *a)
{
    for (unsigned level = 0; level < levels_of(a); level++) {
        const paddr_t size = size_at(mmu_of(a), level);

        start_afresh(a);
        a->asked.context.asid = 1;
        EACH_OP (op) {
            disturb_update(a, op, level, RWX);
            disturb_update(a, op, level, RWX | A | G);
        }
        for (unsigned kind = 0; kind < 8; kind++) {
            map(a, 0, level, size, R | AD | (kind & 4 ? G : 0));
            flush(a);
            gives(a, ACCESS_LOAD, 0, size);
            map(a, 0, level, 2 * size, R | AD);
            fence(a, (struct fence){kind & 1, kind & 2, size - 1, 1});
            add_request(a, ACCESS_LOAD, 0);
        }
    }
}

/* A store finds that a clean entry's page has become smaller, or private. The next request comes as
 * the entry is being replaced, and is for something that only the old one covered. */
static void a_replaced_entry_covers_no_more_than_its_new_page(struct author *a)
{
    for (unsigned level = 0; level < levels_of(a); level++) {
        const paddr_t size = size_at(mmu_of(a), level);

        start_afresh(a);

        paddr_t place = map(a, 0, level, size, R | W | A | (level ? 0 : G));

        gives(a, ACCESS_LOAD, 0, size);
        add_poke(a, place, 0);
        map(a, 0, 0, OTHER, R | W | AD);
        gives(a, ACCESS_STORE, 0, OTHER);
        if (level == 0)
            a->asked.context = (struct mmu_context){.root = new_table(a), .asid = 1};
        author_cue(a, WHEN_ACCEPTED, 0);
        add_request(a, ACCESS_LOAD, size - 1);
    }
}

/* Each entry in turn, while all are full. */
static void every_entry_obeys_every_fence_and_reset(struct author *a)
{
    const struct mmu_config *mmu = mmu_of(a);
    uint64_t pages = max_u64(mmu->tlb_entries, mmu->l2_tlb_entries);
    uint64_t stride = min_u64(mmu->page_size, 2 * MB);

    a->asked.context.asid = 1;
    for (uint64_t page = 0; page < pages; page++)
        map(a, page * stride, 0, FRAME + 4 * KB * page, R | AD);
    for (unsigned way = 0; way <= 5; way++) {
        if (way == 1)
            add_step(a, STEP_RESET);
        else if (way == 2 || way == 3)
            fence(a, (struct fence){.by_asid = way == 3, .asid = 1});
        /* The newest first, since each miss may push out the oldest. */
        for (uint64_t i = 0; i < pages; i++) {
            uint64_t page = way % 2 ? pages - 1 - i : i;

            if (way >= 4)
                fence(a, (struct fence){true, way == 5, page * stride, 1});
            gives(a, ACCESS_LOAD, page * stride, FRAME + 4 * KB * page);
        }
    }
}

/* A design may fence by counting generations, and its counter may come round again. */
static void no_number_of_fences_brings_an_entry_back(struct author *a)
{
    for (unsigned count = 1; count <= 1024 && a->patience < 2; count *= 2) {
        start_afresh(a);
        map(a, VA, 0, FRAME, R | AD);
        gives(a, ACCESS_LOAD, VA, FRAME);
        map(a, VA, 0, OTHER, R | AD);
        for (unsigned i = 0; i < count; i++)
            fence(a, (struct fence){.by_asid = a->patience});
        gives(a, ACCESS_LOAD, VA, OTHER);
    }
}

static void a_reset_in_any_cycle_leaves_nothing_behind(struct author *a)
{
    for (unsigned delay = 0; delay <= (levels_of(a) + 5) * (1 + a->patience); delay++) {
        /* Each access is refused in turn, and last the leaf is a page fault. */
        for (unsigned refused = 0; refused <= levels_of(a) + 3; refused++) {
            EACH_OP (op) {
                add_step(a, STEP_RESET);
                map(a, VA, 0, FRAME, refused == levels_of(a) + 3 ? RWX | U : RWX);
                add_request(a, op, VA)->refused_access = refused;
                author_cue(a, WHEN_ACCEPTED, delay);
                add_step(a, STEP_RESET);
                load_through_cache(a, FRAME + 1);
                map(a, VA, 0, OTHER, RWX);
                gives(a, op, VA, OTHER);
            }
        }
    }
}

/* The snoop is for the line that the access uses, or for another. Neither may go stale, nor may the
 * line of the PTE that the walker writes, nor a bystander in the access's set. */
static void a_snoop_in_any_cycle_drops_its_line(struct author *a)
{
    const paddr_t lines[] = {FRAME, OTHER + mmu_of(a)->cache.line % (4 * KB)};

    for (unsigned delay = 0; delay <= (levels_of(a) + 5) * (1 + a->patience); delay++) {
        for (unsigned kind = 0; kind < 8; kind++) {
            paddr_t snooped = lines[kind & 1], place = map(a, 6 * VA, 0, FRAME, RWX);

            flush(a);
            add_poke(a, snooped, 0);
            add_poke(a, OTHER, 0xff);
            load_through_cache(a, OTHER);
            load_through_cache(a, place);
            load_through_cache(a, kind & 2 ? snooped : place);
            add_request(a, kind & 4 ? ACCESS_STORE : ACCESS_LOAD, 6 * VA);
            author_cue(a, WHEN_ACCEPTED, delay);
            add_poke(a, snooped, 1 + kind);
            load_through_cache(a, snooped);
            load_through_cache(a, place);
            load_through_cache(a, OTHER);
        }
    }
}

/* So many of the last suit x86 too, and the very last needs a data cache. */
#define ANY_TREE 8
#define CASE(name)                                                                                 \
    {                                                                                              \
#name, name                                                                                \
    }

static const struct directed_case cases[] = {
    CASE(a_faulting_access_sets_neither_a_nor_d),
    CASE(a_store_to_a_clean_entry_sets_d),
    CASE(an_update_never_brings_back_a_changed_pte),
    CASE(a_fence_covers_the_asid_that_it_names),
    CASE(a_fence_by_address_covers_a_whole_superpage),
    CASE(a_fence_during_a_walk_leaves_nothing_behind),
    CASE(two_matching_entries_are_never_blended),
    CASE(any_low_ppn_bit_misaligns_a_superpage),
    CASE(a_reserved_bit_stops_the_walk_and_rsw_does_not),
    CASE(an_address_must_be_canonical_even_on_a_hit),
    CASE(sum_does_not_let_the_supervisor_run_user_code),
    CASE(mxr_and_sum_apply_with_no_fence),
    CASE(a_refused_walk_reports_the_original_access),
    CASE(each_page_of_a_crossing_access_is_checked),

    CASE(every_combination_of_flags),
    CASE(every_bit_of_a_page_and_of_an_asid_counts),
    CASE(every_size_of_page_is_updated_and_fenced),
    CASE(a_replaced_entry_covers_no_more_than_its_new_page),
    CASE(every_entry_obeys_every_fence_and_reset),
    CASE(no_number_of_fences_brings_an_entry_back),
    CASE(a_reset_in_any_cycle_leaves_nothing_behind),
    CASE(a_snoop_in_any_cycle_drops_its_line),
};

const struct directed_case *directed_case(const struct mmu_config *mmu, size_t index)
{
    size_t count = COUNT_OF(cases) - !mmu->cache.size;

    if (is_x86(mmu))
        index += COUNT_OF(cases) - ANY_TREE;
    if (mode_info(mmu->mode)->levels < 2 || mmu->walker == BY_SOFTWARE || index >= count)
        return NULL;
    return &cases[index];
}

struct script directed_script(const struct mmu_config *mmu, const struct directed_case *chosen,
                              uint64_t seed)
{
    struct author author;

    author_begin(&author, mmu, seed);
    for (author.patience = 0; author.patience <= 2; author.patience++) {
        start_afresh(&author);
        chosen->write(&author);
    }
    /* The hardware for Sv48 and Sv57 has the narrower modes too. */
    for (author.patience = 0; levels_of(&author) > 3;) {
        author.asked.mode--;
        start_afresh(&author);
        chosen->write(&author);
    }
    return author_end(&author);
}
