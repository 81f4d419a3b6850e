/* Names, and the sentences of the hardware's steps. */
#include "sim/report/story/wording.h"

#include "model/hw/translation.h"
#include "sim/report/data/results.h"

#include <inttypes.h>
#include <stdarg.h>

void narrate(struct step *step, const char *format, ...)
{
    char *text = step->sentence.text;
    size_t length = strlen(text);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text + length, sizeof step->sentence.text - length, format, arguments);
    va_end(arguments);
}

void say_clause(struct step *step)
{
    if (step->sentence.text[0])
        narrate(step, "; ");
}

static struct phrase number_text(uint64_t number, bool hex)
{
    struct phrase result;

    snprintf(result.text, sizeof result.text, hex ? "0x%" PRIx64 : "%" PRIu64, number);
    return result;
}

struct phrase page_text(const struct geometry *geometry, page_t page)
{
    return number_text(page, geometry->hex_pages);
}

struct phrase frame_text(const struct geometry *geometry, uint64_t frame)
{
    return number_text(frame, geometry->guest);
}

bool is_zero_page(const struct geometry *geometry, uint64_t frame)
{
    return !geometry->guest && frame == geometry->config->paging.frames;
}

struct phrase frame_named(const struct geometry *geometry, uint64_t frame)
{
    struct phrase result = {"the zero page"};

    if (!is_zero_page(geometry, frame))
        snprintf(result.text, sizeof result.text, "frame %.20s", frame_text(geometry, frame).text);
    return result;
}

struct phrase page_named(const struct geometry *geometry, const struct scene *scene,
                         struct page_name page)
{
    const struct os_status *os = &scene->os;
    bool alone = os->runnable + os->blocked + os->suspended <= 1;
    bool foreign =
        page.process && !alone && (!os->process || strcmp(page.process, os->process) != 0);
    struct phrase result = {"a page that no process maps"};

    if (page.number != NO_PAGE)
        snprintf(result.text, sizeof result.text, "page %.20s%s%.60s",
                 page_text(geometry, page.number).text, foreign ? " of " : "",
                 foreign ? page.process : "");
    return result;
}

static struct phrase letters_of(uint64_t bits, const char *letters)
{
    struct phrase result = {""};
    char *end = result.text;

    for (; *letters; letters++, bits >>= 1) {
        if (!(bits & 1) || *letters == ' ')
            continue;
        if (end > result.text)
            *end++ = ' ';
        *end++ = *letters;
    }
    return result;
}

struct phrase pte_flags(const struct geometry *geometry, pte_t pte)
{
    return letters_of(pte, geometry->mmu.mode == MODE_X86_32 ? " WU  ADSG" : " RWXUGAD");
}

struct phrase tlb_flags(unsigned flags)
{
    return letters_of(flags, "RWXUGD");
}

static page_t page_of_step(const struct geometry *geometry, const struct step *step)
{
    return step->scene.va >> geometry->page_shift;
}

/* "page 3 to frame 1", or a superpage's size and where it starts. */
static void say_mapping(const struct geometry *geometry, struct step *step,
                        const struct tlb_row *row)
{
    if (row->level > geometry->leaf_level)
        narrate(step, "the %s superpage at ",
                format_size(UINT64_C(1) << leaf_shift(geometry, row->level)).text);
    narrate(step, "page %s to %s", page_text(geometry, row->page).text,
            frame_named(geometry, row->frame).text);
}

void say_address(const struct geometry *geometry, struct step *step, bool with_process)
{
    const struct scene *scene = &step->scene;

    narrate(step, "%s 0x%" PRIx64, access_name(step->reference.op), scene->va);
    if (scene->levels)
        narrate(step, " = page %s, offset 0x%" PRIx64,
                page_text(geometry, page_of_step(geometry, step)).text,
                low_bits(scene->va, geometry->page_shift));
    if (with_process)
        narrate(step, geometry->guest ? ", in %.60s mode" : ", by %.60s", step->reference.process);
    if (scene->levels < geometry->leaf_level + 2)
        return;
    narrate(step, "; its indexes are");
    for (unsigned level = scene->levels; level-- > geometry->leaf_level;)
        narrate(step, "%s%" PRIu64,
                level == scene->levels - 1      ? " "
                : level == geometry->leaf_level ? " and "
                                                : ", ",
                table_index(geometry, scene->va, level));
}

void say_pte_meaning(const struct geometry *geometry, struct step *step, pte_t pte, unsigned level)
{
    paddr_t target = pte_target(geometry, pte);
    block_t block = geometry->guest ? NO_BLOCK : pte_block(&geometry->format, pte);

    narrate(step, "0x%" PRIx64 ": ", pte);
    if (is_pointer(geometry, pte, level)) {
        narrate(step, "valid, and the next table is at 0x%" PRIx64, target);
    } else if (is_leaf(geometry, pte, level)) {
        narrate(step, "valid, ");
        if (level > geometry->leaf_level)
            narrate(step, "a %s superpage from ",
                    format_size(UINT64_C(1) << leaf_shift(geometry, level)).text);
        narrate(step, "%s, flags %s", frame_named(geometry, target >> geometry->page_shift).text,
                pte_flags(geometry, pte).text[0] ? pte_flags(geometry, pte).text : "none");
    } else if (block != NO_BLOCK) {
        narrate(step, "not valid, as the page is in swap block %" PRIu32, block);
    } else {
        narrate(step, "not valid");
    }
}

static void say_relocation(struct step *step, const struct attempt *attempt)
{
    uint64_t base = step->scene.context.root, limit = step->scene.context.length, va = attempt->va;

    narrate(step, "0x%" PRIx64 " is %sbelow the limit 0x%" PRIx64, va, va < limit ? "" : "not ",
            limit);
    if (attempt->outcome != OUTCOME_DONE)
        return;
    if (va < limit && attempt->pa == base + va)
        narrate(step, ", so add the base: 0x%" PRIx64 " + 0x%" PRIx64 " = 0x%" PRIx64, base, va,
                attempt->pa);
    else
        narrate(step, " and the base is 0x%" PRIx64 ", yet the MMU answers 0x%" PRIx64, base,
                attempt->pa);
}

static void say_register(const struct geometry *geometry, struct step *step)
{
    const struct table_scene *table = path_end(&step->scene.path);

    narrate(step, "look in register %" PRIu64, page_of_step(geometry, step));
    if (!table || table->own.index >= table->length)
        return;
    narrate(step, ". It holds ");
    say_pte_meaning(geometry, step, table->own.pte, 0);
}

static void say_hit(const struct geometry *geometry, struct step *step, const struct tlb_scene *tlb)
{
    const struct tlb_row *row = scene_tlb_entry(tlb);

    if (!row)
        return;
    narrate(step, ": entry %d maps ", tlb->entry);
    say_mapping(geometry, step, row);
}

static void say_tlb_lookup(const struct geometry *geometry, struct step *step,
                           const struct attempt *attempt, bool walked)
{
    const struct tlb_scene *tlb = &step->scene.tlbs[0];
    const struct tlb_row *row = scene_tlb_entry(tlb);

    if (!tlb->size) {
        narrate(step, "there is no TLB to look in");
    } else if (attempt->tlb_hit) {
        narrate(step, "TLB hit");
        say_hit(geometry, step, tlb);
        if (attempt->op == ACCESS_STORE && (walked || attempt->outcome == OUTCOME_TLB_MISS))
            narrate(step, ", but it is clean, and this write must set D in the PTE");
    } else if (row) {
        narrate(step, "TLB miss, although entry %d holds the page", tlb->entry);
    } else {
        narrate(step, "TLB miss");
        if (!tlb->hidden)
            narrate(step, ": no entry has page %s",
                    page_text(geometry, page_of_step(geometry, step)).text);
    }
    if (step->findings.l2_tlb_hit) {
        narrate(step, "; second-level TLB hit");
        say_hit(geometry, step, &step->scene.tlbs[1]);
    } else if (step->scene.tlbs[1].size && !attempt->tlb_hit) {
        narrate(step, "; the second-level TLB has no answer either");
    }
}

void say_lookup(const struct geometry *geometry, struct step *step, const struct attempt *attempt,
                bool walked, bool walk_cache_hit)
{
    if (geometry->mmu.mode == MODE_BASE_LIMIT)
        say_relocation(step, attempt);
    else if (geometry->mmu.mode == MODE_REGISTERS)
        say_register(geometry, step);
    else if (!step->scene.levels)
        narrate(step, "translation is off, so the virtual address is the physical one");
    else
        say_tlb_lookup(geometry, step, attempt, walked);
    if (walk_cache_hit)
        narrate(step, "; the walk cache lets the walk skip the top of the table");
    else if (walked && !attempt->tlb_hit)
        narrate(step, ", so the page table must be walked");
}

void say_pte_read(const struct geometry *geometry, struct step *step, paddr_t address, pte_t pte)
{
    if (step->table == NO_ENTRY) {
        narrate(step, "read the PTE at 0x%" PRIx64 "%s. It holds 0x%" PRIx64, address,
                step->scene.path.count ? ", which is not on this address's path in the tables" : "",
                pte);
        return;
    }

    const struct table_scene *table = &step->scene.path.tables[step->table];

    if (step->scene.levels > 1)
        narrate(step, "level %u: ", table->level);
    narrate(step,
            "index %" PRIu64 ", so the PTE is at 0x%" PRIx64 " + %u x %" PRIu64 " = 0x%" PRIx64
            ". It holds ",
            table->own.index, table->base, geometry->pte_size, table->own.index, address);
    say_pte_meaning(geometry, step, pte, table->level);
}

void say_pte_written(const struct geometry *geometry, struct step *step, paddr_t address, pte_t old,
                     pte_t pte)
{
    bool accessed = pte & ~old & geometry->format.accessed,
         dirty = pte & ~old & geometry->format.dirty;

    if (accessed || dirty)
        narrate(step, "set %s, to record that the %s: ",
                !dirty     ? "A"
                : accessed ? "A and D"
                           : "D",
                dirty                                           ? "page is written"
                : step->table + 1 < (int)step->scene.path.count ? "table is used"
                                                                : "page is used");
    narrate(step, "write 0x%" PRIx64 " to the PTE at 0x%" PRIx64, pte, address);
}

static void say_news_of(const struct geometry *geometry, struct step *step,
                        const struct tlb_news *news, const char *name)
{
    if (news->dropped) {
        say_clause(step);
        if (news->dropped == 1)
            narrate(step, "a fence drops page %s from the %s",
                    page_text(geometry, news->first_dropped.page).text, name);
        else
            narrate(step, "%u entries of the %s are fenced away", news->dropped, name);
    }
    if (news->filled == NO_ENTRY)
        return;
    say_clause(step);
    narrate(step, "%s entry %d now maps ", name, news->filled);
    say_mapping(geometry, step, &news->fill);
    if (news->replaced.valid &&
        (news->replaced.page != news->fill.page || news->replaced.asid != news->fill.asid))
        narrate(step, ", in place of page %s", page_text(geometry, news->replaced.page).text);
    else if (news->replaced.valid && (news->fill.flags & ~news->replaced.flags & FLAG_D))
        narrate(step, " with D set");
}

void say_tlb_news(const struct geometry *geometry, struct step *step)
{
    say_news_of(geometry, step, &step->scene.tlbs[0].news, "TLB");
    say_news_of(geometry, step, &step->scene.tlbs[1].news, "second-level TLB");
}

void say_data(const struct geometry *geometry, struct step *step, const struct attempt *attempt,
              const char *cache)
{
    narrate(step, "%s", access_name(attempt->op));
    if (!geometry->guest)
        narrate(step, " the byte %u", attempt->value);
    narrate(step, " at physical 0x%" PRIx64, attempt->pa);
    if (step->scene.levels)
        narrate(step, " = %s, offset 0x%" PRIx64,
                frame_named(geometry, attempt->pa >> geometry->page_shift).text,
                low_bits(attempt->pa, geometry->page_shift));
    narrate(step, "%s", cache);
}

/* What the PTE or the TLB entry that the MMU went by has against the access, or NULL. */
static const char *objection(const struct geometry *geometry, const struct step *step,
                             enum access op)
{
    static const char *const forbidden[] = {
        "the page may not be read", "the page may not be written", "the page may not be executed"};
    const struct scene *scene = &step->scene;
    const struct pte_format *format = &geometry->format;
    const struct table_scene *table = path_end(&scene->path);
    const struct tlb_row *row = scene_tlb_entry(&scene->tlbs[0]);
    bool from_table = table && (step->findings.walked >> (scene->path.count - 1) ||
                                geometry->mmu.mode == MODE_REGISTERS);
    pte_t pte = from_table ? table->own.pte : 0;

    if (table && table->own.index >= table->length)
        return "the page lies beyond the end of the table";
    if (!from_table)
        return row && scene->tlbs[0].has_flags && !(row->flags >> op & 1) ? forbidden[op] : NULL;
    if (!(pte & format->valid))
        return "the PTE is not valid";
    if (!pte_allows(format, pte, op))
        return forbidden[op];
    if (scene->context.user && !(pte & format->user))
        return "the page is the supervisor's";
    if (!scene->context.user && (pte & format->user) && (!scene->context.sum || op == ACCESS_FETCH))
        return "the page is a user's";
    if (!scene->context.update_ad && (pte_marks(format, op) & ~pte))
        return pte & format->accessed ? "D is clear, and only the OS may set it"
                                      : "A is clear, and only the OS may set it";
    return NULL;
}

void say_trap(const struct geometry *geometry, struct step *step, const struct attempt *attempt)
{
    const char *why = objection(geometry, step, attempt->op);

    if (attempt->outcome == OUTCOME_ACCESS_FAULT)
        narrate(step, "access fault: memory refuses the address");
    else if (attempt->outcome == OUTCOME_TLB_MISS)
        narrate(step, "the MMU has no walker, so it traps for the OS to refill the TLB");
    else if (geometry->mmu.mode == MODE_BASE_LIMIT)
        narrate(step, "past the limit: the MMU traps to the OS");
    else
        narrate(step, "page fault: %s%sthe MMU traps to the OS", why ? why : "",
                why ? ", so " : "");
}

void say_end(const struct geometry *geometry, struct step *step)
{
    const struct reference_event *reference = &step->reference;
    bool invalid = reference->fault == FAULT_INVALID;

    if (step->kind == STEP_DATA && invalid)
        narrate(step, ", but PMP or the board refuses it: an access fault");
    else if (step->kind != STEP_END)
        return;
    else if (step->completed)
        narrate(step, "the reference is complete");
    else if (geometry->guest)
        narrate(step, "the handler finds no way to serve it: %s fault",
                invalid ? "an access" : "a page");
    else if (invalid)
        narrate(step, "the access is invalid, and ends the process");
    else
        narrate(step, "%.60s ends before its reference %" PRIu64 " completes", reference->process,
                reference->number);
}
