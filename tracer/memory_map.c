/* Reports each change to the program's memory map, and what the kernel reads and writes in it. */
#include "tracer/tracer.h"

#include <pub_tool_aspacemgr.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_machine.h>
#include <pub_tool_vkiscnums.h>

/* Linux's numbers, which Valgrind's headers lack. */
#define MAP_POPULATE  0x8000U
#define MADV_DONTNEED 4U

/* No device has this number, which goes with the id of a System V segment. */
#define SYSTEM_V_DEVICE UINT64_MAX

/* Valgrind does not keep these facts about a mapping, so they are taken from the call in progress.
 */
static Bool maps_shared;
static UWord segment_id;

static struct event_message pages(Addr address, SizeT size)
{
    return (struct event_message){.address = VG_PGROUNDDN(address),
                                  .size = VG_PGROUNDUP(address + size) - VG_PGROUNDDN(address)};
}

static struct event_message pages_allowing(Addr address, SizeT size, Bool read, Bool write,
                                           Bool execute)
{
    struct event_message event = pages(address, size);

    event.may_read = read;
    event.may_write = write;
    event.may_execute = execute;
    return event;
}

static Bool starts_with(const HChar *text, const HChar *start)
{
    return VG_(strncmp)(text, start, VG_(strlen)(start)) == 0;
}

static void describe_file(struct event_message *event, const NSegment *segment)
{
    const HChar *path = VG_(am_get_filename)(segment);

    if (path && starts_with(path, "/dev/zero"))
        return;
    event->device = segment->dev;
    event->inode = segment->ino;
    event->offset = (uint64_t)segment->offset + (event->address - segment->start);
    event->is_memory =
        maps_shared && path && (starts_with(path, "/dev/shm/") || starts_with(path, "/memfd:"));
}

static void mapped(Addr address, SizeT size, Bool read, Bool write, Bool execute, ULong symbols)
{
    const NSegment *segment = VG_(am_find_nsegment)(address);
    struct event_message event = pages_allowing(address, size, read, write, execute);

    (void)symbols;
    event.is_shared = maps_shared;
    if (segment && (segment->kind == SkFileC || segment->kind == SkFileV)) {
        describe_file(&event, segment);
    } else if (segment && segment->kind == SkShmC) {
        event.device = SYSTEM_V_DEVICE;
        event.inode = segment_id;
        event.is_shared = event.is_memory = True;
    }
    send_event(MESSAGE_MAP, event);
}

static void unmapped(Addr address, SizeT size)
{
    send_event(MESSAGE_UNMAP, pages(address, size));
}

static void protected(Addr address, SizeT size, Bool read, Bool write, Bool execute)
{
    send_event(MESSAGE_PROTECT, pages_allowing(address, size, read, write, execute));
}

static void moved(Addr from, Addr to, SizeT size)
{
    struct event_message event = pages(from, size);

    event.to = to;
    send_event(MESSAGE_MOVE, event);
}

/* The page that holds the old end of the heap is mapped already, and so stays that of the new. */
static void heap_grew(Addr old_end, SizeT size, ThreadId thread)
{
    Addr first = VG_PGROUNDUP(old_end);

    (void)thread;
    if (old_end + size > first)
        send_event(MESSAGE_MAP, pages_allowing(first, old_end + size - first, True, True, False));
}

static void heap_shrank(Addr new_end, SizeT size)
{
    Addr first = VG_PGROUNDUP(new_end);

    if (new_end + size > first)
        unmapped(first, new_end + size - first);
}

/* All that it may grow to. A page of it costs a fault when first used, as if it grew then. */
void map_stack(ThreadId thread)
{
    Addr top = VG_(thread_get_stack_max)(thread);
    SizeT size = VG_(thread_get_stack_size)(thread);
    const NSegment *segment = VG_(am_find_nsegment)(top);

    send_event(MESSAGE_MAP, pages_allowing(top + 1 - size, size, True, True, segment->hasX));
}

/* This is told before the call, which may yet refuse the address. */
static void kernel_reads(CorePart part, ThreadId thread, const HChar *what, Addr address,
                         SizeT size)
{
    (void)thread, (void)what;
    if (part == Vg_CoreSysCall && address + size > address &&
        VG_(am_is_valid_for_client)(address, size, VKI_PROT_READ))
        touch_pages(TRACED_READ, address, size);
}

static void kernel_wrote(CorePart part, ThreadId thread, Addr address, SizeT size)
{
    (void)thread;
    if ((part == Vg_CoreSysCall || part == Vg_CoreSignal) && address + size > address &&
        VG_(am_is_valid_for_client)(address, size, VKI_PROT_WRITE))
        touch_pages(TRACED_WRITE, address, size);
}

void track_memory_map(void)
{
    VG_(track_new_mem_startup)(mapped);
    VG_(track_new_mem_mmap)(mapped);
    VG_(track_die_mem_munmap)(unmapped);
    VG_(track_change_mem_mprotect)(protected);
    VG_(track_copy_mem_remap)(moved);
    VG_(track_new_mem_brk)(heap_grew);
    VG_(track_die_mem_brk)(heap_shrank);
    VG_(track_pre_mem_read)(kernel_reads);
    VG_(track_post_mem_write)(kernel_wrote);
}

void memory_call_begins(UInt call, const UWord *arguments)
{
    maps_shared = call == __NR_mmap && (arguments[3] & VKI_MAP_SHARED);
    if (call == __NR_shmat)
        segment_id = arguments[0];
}

void memory_call_succeeded(UInt call, const UWord *arguments, UWord result)
{
    if (call == __NR_madvise && arguments[2] == MADV_DONTNEED)
        send_event(MESSAGE_DISCARD, pages(arguments[0], arguments[1]));
    if (call == __NR_mmap && (arguments[3] & MAP_POPULATE) && arguments[2] != VKI_PROT_NONE)
        touch_pages((arguments[2] & VKI_PROT_WRITE) && !maps_shared ? TRACED_WRITE : TRACED_READ,
                    result, arguments[1]);
}
