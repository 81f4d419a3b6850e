#include "model/os/process/future.h"

#include "model/base/allocate.h"

#include <stdlib.h>
#include <string.h>

void future_append(struct future *future, const struct reference *references, size_t count)
{
    future->references =
        make_room(future->references, future->count + count, &future->capacity, sizeof *references);
    memcpy(future->references + future->count, references, count * sizeof *references);
    future->count += count;
}

void future_append_at(struct future *future, const struct reference *references, size_t count,
                      uint64_t place)
{
    future->places =
        make_room(future->places, future->count + count, &future->places_capacity, sizeof place);
    for (size_t i = 0; i < count; i++)
        future->places[future->count + i] = place + i;
    future_append(future, references, count);
}

void future_index(struct future *future, unsigned page_shift, uint64_t origin)
{
    future->origin = origin;
    future->page_shift = page_shift;
    future->same_page = allocate(future->count, sizeof(struct reference *));
    for (size_t i = future->count; i-- > 0;) {
        page_t page = future->references[i].va >> page_shift;

        future->same_page[i] = map_get(&future->next, page);
        map_put(&future->next, page, &future->references[i]);
    }
}

void future_destroy(struct future *future)
{
    free(future->references);
    free(future->places);
    free(future->same_page);
    map_clear(&future->next);
    *future = (struct future){0};
}

void future_advance(struct future *future)
{
    size_t i = future->position++;
    page_t page = future->references[i].va >> future->page_shift;

    if (future->same_page[i])
        map_put(&future->next, page, future->same_page[i]);
    else
        map_remove(&future->next, page);
}

uint64_t future_next_use(const struct future *future, page_t page)
{
    const struct reference *next = map_get(&future->next, page);

    if (!next)
        return NEVER;

    size_t i = (size_t)(next - future->references);

    return future->origin + (future->places ? future->places[i] : i) + 1;
}
