#include "sim/boot/core/access.h"

#include "sim/boot/core/fence_check.h"
#include "sim/boot/core/quick.h"
#include "sim/boot/core/reference.h"

#define TOHOST_SIZE 8

/* The part of an access that lies in one page. */
struct piece {
    vaddr_t va;
    unsigned size;
    paddr_t pa;
};

static struct piece first_piece(vaddr_t va, unsigned size)
{
    return (struct piece){va, (unsigned)min_u64(size, PAGE_BYTES - va % PAGE_BYTES), 0};
}

/* ---- Physical addresses ---- */

static bool touches_tohost(const struct core *core, struct piece piece)
{
    paddr_t tohost = core->setup.tohost;

    return tohost && piece.pa < tohost + TOHOST_SIZE && piece.pa + piece.size > tohost;
}

/* The part of what PMP allows around `pa` that is plain RAM. */
static struct extent plain_ram(const struct core *core, struct extent allowed, paddr_t pa,
                               enum access op)
{
    const struct ram *ram = core->setup.ram;
    struct extent plain = {max_u64(allowed.first, ram->base),
                           min_u64(allowed.end, ram->base + ram->size)};
    paddr_t tohost = core->setup.tohost;

    if (op != ACCESS_STORE)
        return plain;
    if (pa < tohost)
        plain.end = min_u64(plain.end, tohost);
    else
        plain.first = max_u64(plain.first, tohost + TOHOST_SIZE);
    return plain;
}

__attribute__((noinline)) static bool ask_pmp(struct core *core, struct piece piece, enum access op)
{
    struct extent allowed =
        pmp_allowed_around(&core->hart.pmp, piece.pa, op, core->regime.privilege);

    if (ram_contains(core->setup.ram, piece.pa))
        core->open[op] = plain_ram(core, allowed, piece.pa, op);
    return extent_holds(allowed, piece.pa, piece.size);
}

static inline bool pmp_permits(struct core *core, struct piece piece, enum access op)
{
    return extent_holds(core->open[op], piece.pa, piece.size) || ask_pmp(core, piece, op);
}

/* Of 1, 2, 4 or 8 bytes. With a constant size, each copy is one move. */
static inline uint64_t value_at(const uint8_t *bytes, unsigned size)
{
    uint16_t half;
    uint32_t word;
    uint64_t value = 0;

    switch (size) {
    case 1:
        return *bytes;
    case 2:
        memcpy(&half, bytes, 2);
        return half;
    case 4:
        memcpy(&word, bytes, 4);
        return word;
    default:
        memcpy(&value, bytes, 8);
        return value;
    }
}

static inline void put_value(uint8_t *bytes, unsigned size, uint64_t value)
{
    if (size == 8)
        memcpy(bytes, &value, 8);
    else if (size == 4)
        memcpy(bytes, &value, 4);
    else if (size == 2)
        memcpy(bytes, &value, 2);
    else
        *bytes = (uint8_t)value;
}

/* A device takes only whole loads and stores. */
static bool may_reach_device(struct core *core, struct piece piece)
{
    core_device_acted(core);
    return (piece.size & (piece.size - 1)) == 0;
}

static bool read_piece(struct core *core, struct piece piece, uint64_t *value)
{
    struct board_port *board = core->setup.board;

    *value = 0;
    if (ram_contains(core->setup.ram, piece.pa))
        memcpy(value, ram_at(core->setup.ram, piece.pa), piece.size);
    else if (!may_reach_device(core, piece) || !board->load(board, piece.pa, piece.size, value))
        return false;
    *value &= UINT64_MAX >> (64 - 8 * piece.size);
    return true;
}

static bool write_piece(struct core *core, struct piece piece, uint64_t value)
{
    struct board_port *board = core->setup.board;

    value &= UINT64_MAX >> (64 - 8 * piece.size);
    if (!ram_contains(core->setup.ram, piece.pa))
        return may_reach_device(core, piece) && board->store(board, piece.pa, piece.size, value);
    if (core->fence_check)
        fence_check_store(core->fence_check, piece.pa, piece.size, value);
    memcpy(ram_at(core->setup.ram, piece.pa), &value, piece.size);
    if (touches_tohost(core, piece)) {
        core_pause(core);
        board->tohost_written(board);
    }
    return true;
}

/* The walker has the rights of S-mode, and reaches only RAM. */
bool access_guard_walk(struct bus_guard *guard, paddr_t address, enum access op)
{
    struct core *core = CONTAINER_OF(guard, struct core, guard);

    if (!tables_may_use(core, address, op))
        return false;
    if (op == ACCESS_LOAD)
        walk_add(&core->walked, address, ram_read_word(core->setup.ram, address, PTE_BYTES));
    return true;
}

/* ---- The plain path ---- */

/* Begins the piece's reference, and finds its physical address. */
static bool reach(struct core *core, struct piece *piece, enum access op, uint64_t value)
{
    return reference_begin(core, piece->va, op, (uint8_t)value, &piece->pa) &&
           (pmp_permits(core, *piece, op) || reference_refuse(core, piece->va));
}

static bool load_piece(struct core *core, struct piece piece, uint64_t *value)
{
    if (!reach(core, &piece, ACCESS_LOAD, 0))
        return false;
    if (!read_piece(core, piece, value))
        return reference_refuse(core, piece.va);
    reference_end(core, (uint8_t)*value);
    return true;
}

__attribute__((noinline)) static bool load_plainly(struct core *core, vaddr_t va, unsigned size,
                                                   uint64_t *value)
{
    struct piece low = first_piece(va, size), high = {va + low.size, size - low.size, 0};
    uint64_t rest;

    if (!load_piece(core, low, value) || (high.size && !load_piece(core, high, &rest)))
        return false;
    if (high.size)
        *value |= rest << 8 * low.size;
    return true;
}

static bool store_piece(struct core *core, struct piece piece, uint64_t value)
{
    if (!reach(core, &piece, ACCESS_STORE, value))
        return false;
    if (!write_piece(core, piece, value))
        return reference_refuse(core, piece.va);
    reference_end(core, (uint8_t)value);
    return true;
}

/* A store that crosses a page writes nothing unless it can write all, so it must begin in RAM. */
__attribute__((noinline)) static bool store_plainly(struct core *core, vaddr_t va, unsigned size,
                                                    uint64_t value)
{
    struct piece low = first_piece(va, size), high = {va + low.size, size - low.size, 0};

    if (!high.size)
        return store_piece(core, low, value);
    if (!reach(core, &low, ACCESS_STORE, value))
        return false;
    if (!ram_contains(core->setup.ram, low.pa))
        return reference_refuse(core, va);
    reference_end(core, (uint8_t)value);
    return store_piece(core, high, value >> 8 * low.size) && write_piece(core, low, value);
}

/* PMP has no way to allow a write and forbid a read. */
static bool modify_plainly(struct core *core, vaddr_t va, const struct amo *amo, uint64_t *old)
{
    struct piece piece = {va, amo->size, 0};

    if (!reach(core, &piece, ACCESS_STORE, amo->operand))
        return false;
    if (!read_piece(core, piece, old) || !write_piece(core, piece, amo_result(amo, *old)))
        return reference_refuse(core, va);
    reference_end(core, (uint8_t)amo_result(amo, *old));
    return true;
}

/* Instructions come 16 bits at a time, and only from RAM. */
static inline bool read_parcel(struct core *core, vaddr_t va, paddr_t pa, uint32_t *parcel)
{
    if (!pmp_permits(core, (struct piece){va, 2, pa}, ACCESS_FETCH) ||
        !ram_contains(core->setup.ram, pa))
        return reference_refuse(core, va);
    *parcel = (uint32_t)value_at(ram_at(core->setup.ram, pa), 2);
    return true;
}

bool access_fetch(struct core *core, uint32_t *bits)
{
    vaddr_t va = core->hart.pc;
    uint32_t low = 0, high = 0;
    paddr_t pa;

    if (!reference_begin(core, va, ACCESS_FETCH, 0, &pa) || !read_parcel(core, va, pa, &low))
        return false;

    bool crosses = !is_compressed(low) && (va + 2) % PAGE_BYTES == 0;

    pa += 2;
    if (crosses) {
        reference_end(core, (uint8_t)low);
        if (!reference_begin(core, va + 2, ACCESS_FETCH, 0, &pa))
            return false;
    }
    if (!is_compressed(low) && !read_parcel(core, va + 2, pa, &high))
        return false;
    reference_end(core, (uint8_t)(crosses ? high : low));
    *bits = high << 16 | low;
    return true;
}

/* ---- The port ---- */

bool access_load(struct hart *hart, vaddr_t va, unsigned size, uint64_t *value)
{
    const uint8_t *bytes = quick_access(core_of(hart), va, size, ACCESS_LOAD);

    if (!bytes)
        return load_plainly(core_of(hart), va, size, value);
    *value = value_at(bytes, size);
    return true;
}

bool access_store(struct hart *hart, vaddr_t va, unsigned size, uint64_t value)
{
    uint8_t *bytes = quick_access(core_of(hart), va, size, ACCESS_STORE);

    if (!bytes)
        return store_plainly(core_of(hart), va, size, value);
    put_value(bytes, size, value);
    return true;
}

bool access_modify(struct hart *hart, vaddr_t va, const struct amo *amo, uint64_t *old)
{
    uint8_t *bytes = quick_access(core_of(hart), va, amo->size, ACCESS_STORE);

    if (!bytes)
        return modify_plainly(core_of(hart), va, amo, old);
    *old = value_at(bytes, amo->size);
    put_value(bytes, amo->size, amo_result(amo, *old));
    return true;
}

void access_fence(struct hart *hart, struct fence fence)
{
    struct core *core = core_of(hart);

    core_settle(core);
    core->counters.fences++;
    core->engine->port.fence(&core->engine->port, fence);
    if (core->fence_check)
        fence_check_fence(core->fence_check, fence);
}

void access_follow_hart(struct core *core)
{
    reference_use_regime(core, ACCESS_FETCH);
    if (hart_effective_privilege(&core->hart, ACCESS_LOAD) != core->hart.privilege)
        core->open[ACCESS_LOAD] = core->open[ACCESS_STORE] = (struct extent){0, 0};
}
