/* Each use takes the next slot on a line of time, and a page's latest slot is marked. The distance
 * is the number of marks after that slot, which a Fenwick tree counts. When the slots run out, the
 * marks are packed at the start of a new line.
 *
 * A forgotten page leaves its mark as a hole, which is a free frame in every memory that reaches
 * that deep. A page that comes from below the latest hole fills it, and leaves a hole of its own.
 */
#include "sim/sweep/stack_distance.h"

#include "model/base/allocate.h"
#include "model/base/map.h"

#include <stdlib.h>
#include <string.h>

struct stack_distances {
    struct map slot_of; /* from a page to the number of its latest slot, from 1 */
    size_t *tree;
    size_t slots, now;
    page_t latest;
    uint64_t references;
    uint64_t *at_distance; /* references at each; one element for each mark */
    size_t marks, capacity;
    size_t *holes; /* their slots, in a heap with the latest first */
    size_t hole_count, hole_capacity;
};

static void add_hole(struct stack_distances *distances, size_t slot)
{
    size_t at = distances->hole_count++;
    size_t *holes = distances->holes =
        make_room(distances->holes, at, &distances->hole_capacity, sizeof slot);

    for (; at > 0 && holes[(at - 1) / 2] < slot; at = (at - 1) / 2)
        holes[at] = holes[(at - 1) / 2];
    holes[at] = slot;
}

static size_t take_latest_hole(struct stack_distances *distances)
{
    size_t *holes = distances->holes, count = --distances->hole_count;
    size_t latest = holes[0], at = 0;

    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && holes[child + 1] > holes[child];
        if (holes[child] < holes[count])
            break;
        holes[at] = holes[child];
    }
    holes[at] = holes[count];
    return latest;
}

static size_t lowest_bit(size_t number)
{
    return number & -number;
}

static size_t marks_up_to(const struct stack_distances *distances, size_t slot)
{
    size_t marks = 0;

    for (; slot; slot -= lowest_bit(slot))
        marks += distances->tree[slot];
    return marks;
}

static void set_mark(struct stack_distances *distances, size_t slot, bool marked)
{
    for (; slot <= distances->slots; slot += lowest_bit(slot))
        distances->tree[slot] += marked ? 1 : (size_t)-1;
}

static void pack(struct stack_distances *distances)
{
    MAP_FOREACH (entry, &distances->slot_of) {
        size_t *slot = entry->value;

        *slot = marks_up_to(distances, *slot);
    }
    for (size_t i = 0; i < distances->hole_count; i++)
        distances->holes[i] = marks_up_to(distances, distances->holes[i]);
    free(distances->tree);
    distances->now = distances->marks;
    distances->slots = 4 * distances->now + 256;
    distances->tree = allocate(distances->slots + 1, sizeof *distances->tree);
    for (size_t slot = 1; slot <= distances->now; slot++)
        set_mark(distances, slot, true);
}

struct stack_distances *stack_distances_create(void)
{
    struct stack_distances *distances = allocate(1, sizeof *distances);

    distances->latest = NO_PAGE;
    return distances;
}

void stack_distances_destroy(struct stack_distances *distances)
{
    if (!distances)
        return;
    MAP_FOREACH (entry, &distances->slot_of)
        free(entry->value);
    map_clear(&distances->slot_of);
    free(distances->tree);
    free(distances->at_distance);
    free(distances->holes);
    free(distances);
}

/* Makes way for the mark of a page whose last was in `slot`, or with 0 that had none. */
static void give_up_a_mark(struct stack_distances *distances, size_t slot)
{
    if (distances->hole_count > 0 && distances->holes[0] > slot) {
        set_mark(distances, take_latest_hole(distances), false);
        if (slot)
            add_hole(distances, slot);
    } else if (slot) {
        set_mark(distances, slot, false);
    } else {
        distances->at_distance = make_room(distances->at_distance, distances->marks,
                                           &distances->capacity, sizeof *distances->at_distance);
        distances->at_distance[distances->marks++] = 0;
    }
}

void stack_distances_use(struct stack_distances *distances, page_t page)
{
    distances->references++;
    if (page == distances->latest) {
        distances->at_distance[0]++;
        return;
    }
    if (distances->now == distances->slots)
        pack(distances);

    size_t *slot = map_get(&distances->slot_of, page);
    if (slot) {
        distances->at_distance[distances->marks - marks_up_to(distances, *slot)]++;
    } else {
        slot = allocate(1, sizeof *slot);
        map_put(&distances->slot_of, page, slot);
    }
    give_up_a_mark(distances, *slot);
    *slot = ++distances->now;
    set_mark(distances, *slot, true);
    distances->latest = page;
}

void stack_distances_forget(struct stack_distances *distances, page_t first, page_t end)
{
    size_t count;
    struct map_slot *gone = map_range(&distances->slot_of, first, end, &count);

    for (size_t i = 0; i < count; i++) {
        add_hole(distances, *(size_t *)gone[i].value);
        map_remove(&distances->slot_of, gone[i].key);
        free(gone[i].value);
    }
    free(gone);
    distances->latest = NO_PAGE;
}

void stack_distances_restart(struct stack_distances *distances)
{
    distances->references = 0;
    if (distances->at_distance)
        memset(distances->at_distance, 0, distances->marks * sizeof(uint64_t));
}

struct lru_curve stack_distances_curve(const struct stack_distances *distances)
{
    struct lru_curve curve = {
        .references = distances->references,
        .pages = distances->marks,
        .faults = allocate(distances->marks + 1, sizeof *curve.faults),
    };

    curve.faults[0] = curve.references;
    for (size_t frames = 1; frames <= curve.pages; frames++)
        curve.faults[frames] = curve.faults[frames - 1] - distances->at_distance[frames - 1];
    return curve;
}
