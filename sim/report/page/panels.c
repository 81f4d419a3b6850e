#include "sim/report/page/panels.h"

#include "sim/host/quote.h"
#include "sim/report/data/results.h"
#include "sim/report/plot/scale.h"
#include "sim/report/story/wording.h"

#include <inttypes.h>
#include <stdlib.h>

struct writer {
    struct pool *pool;
    const struct geometry *geometry;
    const struct step *step;
    const struct scene *scene;
};

/* Each of these gives NULL for "none", which json_pack's o* and `put` leave out. */

static json_t *text_json(const char *text)
{
    char *safe = text && *text ? printable(text) : NULL;
    json_t *value = safe ? json_text(safe) : NULL;

    free(safe);
    return value;
}

static json_t *page_json(const struct writer *writer, page_t page)
{
    return page == NO_PAGE ? NULL : json_string(page_text(writer->geometry, page).text);
}

static json_t *frame_json(const struct writer *writer, uint64_t frame)
{
    if (frame == NO_FOCUS)
        return NULL;
    return json_string(
        is_zero_page(writer->geometry, frame) ? "zero" : frame_text(writer->geometry, frame).text);
}

static json_t *flag_json(bool set)
{
    return set ? json_true() : NULL;
}

static json_t *hex_json(uint64_t number)
{
    return json_sprintf("0x%" PRIx64, number);
}

static json_t *decimal_json(uint64_t number)
{
    return json_sprintf("%" PRIu64, number);
}

static json_t *size_json(const struct writer *writer, unsigned level)
{
    if (level <= writer->geometry->leaf_level)
        return NULL;
    return json_string(format_size(UINT64_C(1) << leaf_shift(writer->geometry, level)).text);
}

static void put(json_t *object, const char *key, json_t *value)
{
    if (value)
        json_object_set_new(object, key, value);
}

static void add_row(const struct writer *writer, json_t *rows, json_t *row)
{
    json_array_append_new(rows, pool_intern(writer->pool, row));
}

/* ---- Addresses ---- */

static json_t *field_json(json_t *name, json_t *value, uint64_t number, unsigned width)
{
    char bits[65];

    for (unsigned i = 0; i < width; i++)
        bits[i] = (char)('0' + (number >> (width - 1 - i) & 1));
    return json_pack("{s:o,s:o,s:s#}", "name", name, "value", value, "bits", bits, (int)width);
}

static json_t *offset_json(const struct writer *writer, uint64_t address)
{
    unsigned width = writer->geometry->page_shift;

    return field_json(json_string("offset"), hex_json(low_bits(address, width)), address, width);
}

static json_t *virtual_fields(const struct writer *writer)
{
    const struct geometry *geometry = writer->geometry;
    vaddr_t va = writer->scene->va;
    json_t *fields = json_array();

    for (unsigned level = writer->scene->levels; level-- > geometry->leaf_level;) {
        uint64_t index = table_index(geometry, va, level);

        add_row(writer, fields,
                geometry->mmu.index_bits
                    ? field_json(json_sprintf("level %u index", level), decimal_json(index), index,
                                 geometry->mmu.index_bits)
                    : field_json(json_string("page"), page_json(writer, index), index,
                                 geometry->mmu.vpn_bits));
    }
    if (writer->scene->levels)
        add_row(writer, fields, offset_json(writer, va));
    return fields;
}

static json_t *reference_json(const struct writer *writer)
{
    const struct reference_event *reference = &writer->step->reference;
    page_t page =
        writer->scene->levels ? writer->scene->va >> writer->geometry->page_shift : NO_PAGE;

    return json_pack("{s:o,s:o*,s:s,s:o,s:o*,s:o}", "number", decimal_json(reference->number),
                     "process", text_json(reference->process), "op", access_name(reference->op),
                     "va", hex_json(writer->scene->va), "page", page_json(writer, page), "rows",
                     virtual_fields(writer));
}

static json_t *physical_json(const struct writer *writer)
{
    paddr_t pa = writer->step->findings.pa;
    uint64_t frame = pa >> writer->geometry->page_shift;
    unsigned width =
        64 - (unsigned)__builtin_clzll(
                 frame |
                 (writer->geometry->guest ? 0 : writer->geometry->config->paging.frames - 1) | 1);
    json_t *fields = json_array();

    if (writer->scene->levels) {
        add_row(writer, fields,
                field_json(json_string("frame"), frame_json(writer, frame), frame, width));
        add_row(writer, fields, offset_json(writer, pa));
    }
    return json_pack("{s:o,s:o}", "pa", hex_json(pa), "rows", fields);
}

static json_t *result_json(const struct writer *writer)
{
    const struct reference_event *reference = &writer->step->reference;

    return json_pack("{s:b,s:s,s:o*,s:s,s:b}", "hit", reference->tlb_hit, "fault",
                     fault_kind_name(reference->fault), "victim",
                     page_json(writer, reference->victim), "cycles",
                     format_count(reference->cycles).text, "completed", writer->step->completed);
}

/* ---- The hardware ---- */

static json_t *marks_json(const struct writer *writer)
{
    const struct findings *findings = &writer->step->findings;
    const struct tlb_scene *tlbs = writer->scene->tlbs;

    return json_pack("{s:b,s:[b,b],s:[i,i],s:i,s:i,s:o*,s:b}", "lookedUp", findings->looked_up,
                     "hits", findings->tlb_hit, findings->l2_tlb_hit, "entries", tlbs[0].entry,
                     tlbs[1].entry, "walked", findings->walked, "table", writer->step->table,
                     "frame", frame_json(writer, writer->step->frame), "trapped",
                     findings->outcome != OUTCOME_DONE);
}

static json_t *context_json(const struct writer *writer)
{
    const struct mmu_context *context = &writer->scene->context;

    return json_pack("{s:o,s:o,s:o}", "root", hex_json(context->root), "length",
                     hex_json(context->length), "asid", decimal_json(context->asid));
}

static json_t *tlb_json(const struct writer *writer, const struct tlb_scene *tlb)
{
    json_t *rows = json_array();

    for (unsigned i = 0; i < tlb->rows.count; i++) {
        const struct tlb_row *entry = &tlb->rows.at[i];
        json_t *row = json_pack("{s:o}", "key", decimal_json(tlb->rows.first + i));

        if (entry->valid) {
            put(row, "page", page_json(writer, entry->page));
            put(row, "frame", frame_json(writer, entry->frame));
            put(row, "asid", tlb->has_asids ? decimal_json(entry->asid) : NULL);
            put(row, "flags", text_json(tlb_flags(entry->flags).text));
            put(row, "size", size_json(writer, entry->level));
        }
        add_row(writer, rows, row);
    }
    return json_pack("{s:o}", "rows", rows);
}

static json_t *pte_json(const struct writer *writer, const struct table_row *entry, unsigned level)
{
    const struct geometry *geometry = writer->geometry;
    paddr_t target = pte_target(geometry, entry->pte);
    block_t block = geometry->guest ? NO_BLOCK : pte_block(&geometry->format, entry->pte);
    json_t *row =
        json_pack("{s:o,s:o}", "key", decimal_json(entry->index), "value", hex_json(entry->pte));

    if (is_pointer(geometry, entry->pte, level)) {
        put(row, "table", hex_json(target));
    } else if (is_leaf(geometry, entry->pte, level)) {
        put(row, "frame", frame_json(writer, target >> geometry->page_shift));
        put(row, "flags", text_json(pte_flags(geometry, entry->pte).text));
        put(row, "size", size_json(writer, level));
    } else if (block != NO_BLOCK) {
        put(row, "block", decimal_json(block));
    }
    return row;
}

static json_t *path_json(const struct writer *writer)
{
    const struct path *path = &writer->scene->path;
    json_t *tables = json_array();

    for (const struct table_scene *table = path->tables; table < path->tables + path->count;
         table++) {
        json_t *rows = json_array();

        for (unsigned i = 0; i < table->count; i++)
            add_row(writer, rows, pte_json(writer, &table->rows[i], table->level));
        add_row(writer, tables,
                json_pack("{s:o,s:f,s:i,s:o,s:b,s:o}", "base", hex_json(table->base), "length",
                          (double)table->length, "level", table->level, "index",
                          decimal_json(table->own.index), "more", table->more, "rows", rows));
    }
    return json_pack("{s:o}", "rows", tables);
}

/* ---- The OS ---- */

static json_t *name_json(const struct writer *writer, json_t *key, struct page_name page)
{
    return json_pack("{s:o*,s:o*,s:o*}", "key", key, "page", page_json(writer, page.number),
                     "process", text_json(page.process));
}

static json_t *frames_json(const struct writer *writer)
{
    static const char *const uses[] = {"free", "reading", "used", "writing", "pooled"};
    const struct frames_scene *frames = &writer->scene->frames;
    const struct policy_status *policy = &frames->policy;
    json_t *rows = json_array();

    for (unsigned i = 0; i < frames->count; i++) {
        const struct frame_status *frame = &frames->at[i];
        json_t *row = name_json(writer, frame_json(writer, frames->numbers[i]), frame->page);

        put(row, "use", json_string(uses[frame->use]));
        if (frame->use == FRAME_IN_USE && (frame->mappings || !writer->geometry->guest))
            put(row, "bits", json_sprintf("%d%d", frame->accessed, frame->dirty));
        put(row, "sharers", frame->mappings > 1 ? json_integer(frame->mappings - 1) : NULL);
        put(row, "note", text_json(frame->note));
        add_row(writer, rows, row);
    }
    return json_pack("{s:o,s:o*,s:o*}", "rows", rows, "hand",
                     policy->hand == NO_FRAME ? NULL : frame_json(writer, policy->hand), "heading",
                     text_json(policy->note_heading));
}

static json_t *queue_json(const struct writer *writer)
{
    const struct frames_scene *frames = &writer->scene->frames;
    const struct policy_status *policy = &frames->policy;
    json_t *rows = json_array();

    for (unsigned i = 0; i < policy->queued; i++)
        add_row(writer, rows,
                name_json(writer, frame_json(writer, policy->queue[i]), frames->queue[i]));
    return json_pack("{s:o*,s:o*,s:o}", "order", text_json(policy->queue_order), "more",
                     flag_json(policy->queued == QUEUE_SHOWN && policy->held > QUEUE_SHOWN), "rows",
                     rows);
}

static json_t *block_json(const struct writer *writer, const struct block_status *block)
{
    return name_json(writer,
                     block->block == NO_BLOCK ? json_string("file") : decimal_json(block->block),
                     block->page);
}

static json_t *disk_json(const struct writer *writer)
{
    static const char *const activities[] = {"idle", "reading", "writing"};
    const struct disk_status *disk = &writer->scene->disk;
    json_t *rows = json_array();

    for (unsigned i = 0; i < disk->count; i++)
        add_row(writer, rows, block_json(writer, &disk->blocks[i]));
    return json_pack(
        "{s:s,s:i,s:s,s:o*,s:o*,s:o}", "activity", activities[writer->scene->os.disk], "requests",
        writer->scene->os.disk_queue, "used", format_count(disk->blocks_in_use).text, "moving",
        disk->moving_count ? block_json(writer, &disk->moving) : NULL, "frame",
        disk->moving_count && disk->frame != NO_FRAME ? frame_json(writer, disk->frame) : NULL,
        "rows", rows);
}

static json_t *partitions_json(const struct writer *writer)
{
    const struct partitions_scene *partitions = &writer->scene->partitions;
    json_t *rows = json_array();

    for (const struct partition_status *part = partitions->at;
         part < partitions->at + partitions->count; part++)
        add_row(writer, rows,
                json_pack("{s:o,s:o,s:f,s:s,s:o*}", "key", hex_json(part->start), "end",
                          hex_json(part->start + part->size), "bytes", (double)part->size, "size",
                          format_size(part->size).text, "process", text_json(part->process)));
    return json_pack("{s:b,s:o}", "more", partitions->more, "rows", rows);
}

static json_t *totals_json(const struct writer *writer)
{
    const struct counters *totals = &writer->step->totals;
    double clock_ns = (double)writer->geometry->config->clock / 1000,
           eat = counters_eat(totals) * clock_ns;
    double disk = totals->references ? (double)totals->cycles_by[CYCLES_DISK_WAIT] * clock_ns /
                                           (double)totals->references
                                     : 0;

    return json_pack("{s:f,s:s,s:s,s:s,s:s,s:s}", "ns", eat, "eat", rounded(eat, UNIT_NS).text,
                     "withoutDisk", rounded(eat - disk, UNIT_NS).text, "references",
                     format_count(totals->references).text, "misses",
                     format_count(totals->tlb_misses).text, "faults",
                     format_count(totals->page_faults).text);
}

/* ---- The whole ---- */

json_t *machine_json(const struct geometry *geometry, const struct step *last,
                     bool several_processes)
{
    const struct config *config = geometry->config;
    json_t *tlbs = json_array();

    for (const struct tlb_scene *tlb = last->scene.tlbs;
         tlb < last->scene.tlbs + COUNT_OF(last->scene.tlbs); tlb++)
        json_array_append_new(tlbs, json_pack("{s:i,s:i,s:b}", "size", tlb->size, "ways", tlb->ways,
                                              "hidden", tlb->hidden));
    return json_pack("{s:s,s:i,s:o,s:o,s:o*,s:b,s:b}", "mode", mode_info(config->mmu.mode)->name,
                     "lastLevel", geometry->leaf_level, "tlbs", tlbs, "frames",
                     json_integer((json_int_t)config->paging.frames), "policy",
                     last->scene.frames.policy.known ? text_json(config->paging.policy.type->name)
                                                     : NULL,
                     "guest", geometry->guest, "severalProcesses", several_processes);
}

/* Scenes start zeroed. Padding that differs all the same only costs the time of a second look. */
static bool differs(const void *now, const void *before, size_t size)
{
    return !before || memcmp(now, before, size) != 0;
}

#define CHANGED(part) differs(&step->part, before ? &before->part : NULL, sizeof step->part)

json_t *step_json(struct pool *pool, const struct geometry *geometry, const struct step *step,
                  const struct step *before)
{
    static const char *const kinds[] = {
#define X(NAME, name) name,
        STEP_KINDS(X)
#undef X
    };
    const struct writer writer = {pool, geometry, step, &step->scene};
    json_t *parts =
        json_pack("{s:s,s:s,s:s}", "kind", kinds[step->kind], "cycle",
                  format_count(step->cycle).text, "cycles", format_count(step->cycles).text);

    put(parts, "text", pool_intern(pool, text_json(step->sentence.text)));
    put(parts, "marks", pool_intern(pool, marks_json(&writer)));
    put(parts, "physical",
        step->findings.translated ? pool_intern(pool, physical_json(&writer)) : json_null());
    put(parts, "result", step->ends ? pool_intern(pool, result_json(&writer)) : json_null());
    if (CHANGED(reference.number) || CHANGED(scene.levels))
        put(parts, "reference", pool_intern(pool, reference_json(&writer)));
    if (CHANGED(scene.context))
        put(parts, "context", pool_intern(pool, context_json(&writer)));
    if (CHANGED(scene.tlbs[0].rows))
        put(parts, "tlb", pool_intern(pool, tlb_json(&writer, &step->scene.tlbs[0])));
    if (CHANGED(scene.tlbs[1].rows))
        put(parts, "l2Tlb", pool_intern(pool, tlb_json(&writer, &step->scene.tlbs[1])));
    if (CHANGED(scene.path))
        put(parts, "path", pool_intern(pool, path_json(&writer)));
    if (CHANGED(scene.frames)) {
        put(parts, "frames", pool_intern(pool, frames_json(&writer)));
        put(parts, "queue", pool_intern(pool, queue_json(&writer)));
    }
    if (CHANGED(scene.disk) || CHANGED(scene.os.disk) || CHANGED(scene.os.disk_queue))
        put(parts, "disk", pool_intern(pool, disk_json(&writer)));
    if (CHANGED(scene.partitions))
        put(parts, "partitions", pool_intern(pool, partitions_json(&writer)));
    if (CHANGED(totals))
        put(parts, "totals", pool_intern(pool, totals_json(&writer)));
    return parts;
}
