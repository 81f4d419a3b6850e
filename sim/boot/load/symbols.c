#include "sim/boot/load/symbols.h"

#include "model/base/allocate.h"
#include "sim/host/quote.h"

#include <stdlib.h>
#include <string.h>

void symbols_add(struct symbols *symbols, struct symbol symbol)
{
    symbol.name = printable(symbol.name);
    symbols->all = make_room(symbols->all, symbols->count, &symbols->capacity, sizeof symbol);
    symbols->all[symbols->count++] = symbol;
}

static int compare(const void *left, const void *right)
{
    const struct symbol *a = left, *b = right;

    if (a->address != b->address)
        return a->address < b->address ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return strcmp(a->name, b->name);
}

void symbols_sort(struct symbols *symbols)
{
    if (symbols->count)
        qsort(symbols->all, symbols->count, sizeof *symbols->all, compare);
}

void symbols_free(struct symbols *symbols)
{
    for (size_t i = 0; i < symbols->count; i++)
        free(symbols->all[i].name);
    free(symbols->all);
    *symbols = (struct symbols){0};
}

const struct symbol *symbols_at(const struct symbols *symbols, vaddr_t address)
{
    size_t low = 0, high = symbols->count;

    while (low < high) {
        size_t middle = low + (high - low) / 2;

        if (symbols->all[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }

    const struct symbol *nearest = low ? &symbols->all[low - 1] : NULL;

    return nearest && address - nearest->address < nearest->reach ? nearest : NULL;
}

const struct symbol *symbols_named(const struct symbols *symbols, const char *name)
{
    for (size_t i = 0; i < symbols->count; i++) {
        if (strcmp(symbols->all[i].name, name) == 0)
            return &symbols->all[i];
    }
    return NULL;
}
