#include "sim/boot/load/program.h"

#include "model/base/allocate.h"

#include <stdlib.h>

void program_add(struct program *program, struct segment segment)
{
    program->segments =
        make_room(program->segments, program->count, &program->capacity, sizeof segment);
    program->segments[program->count++] = segment;
}

void program_free(struct program *program)
{
    guest_file_close(&program->file);
    symbols_free(&program->symbols);
    free(program->segments);
}

const struct segment *program_segment_at(const struct program *program, paddr_t pa)
{
    for (size_t i = 0; i < program->count; i++) {
        if (pa - program->segments[i].pa < program->segments[i].size)
            return &program->segments[i];
    }
    return NULL;
}

paddr_t program_physical(const struct program *program, vaddr_t va)
{
    for (size_t i = 0; i < program->count; i++) {
        const struct segment *segment = &program->segments[i];

        if (va - segment->va < segment->size)
            return segment->pa + (va - segment->va);
    }
    return va;
}
