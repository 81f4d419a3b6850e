/* Joins the tool to Valgrind, and reports the births and deaths of processes. */
#include "tracer/tracer.h"

#include <pub_tool_clientstate.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_options.h>
#include <pub_tool_vkiscnums.h>

static struct event_message latest_fork;
static Bool is_new_parent, is_exiting;

static void start(void)
{
    struct event_message event = {0};

    /* Otherwise Valgrind drops a load whose value is not used, and runs ahead past branches. */
    VG_(clo_vex_control).iropt_register_updates_default = VexRegUpdAllregsAtEachInsn;
    VG_(clo_vex_control).guest_chase = False;
    channel_open();
    VG_(strncpy)(event.name, VG_(basename)(VG_(args_the_exename)), sizeof event.name - 1);
    send_event(MESSAGE_EXEC, event);
}

static void thread_starts(ThreadId thread)
{
    static Bool has_stack;

    if (!has_stack)
        map_stack(thread);
    has_stack = True;
}

static void before_fork(ThreadId thread)
{
    (void)thread;
    latest_fork.header.pid = channel_pid();
    latest_fork.fork_number++;
    latest_fork.is_from_child = False;
    send_accesses();
}

static void in_parent(ThreadId thread)
{
    (void)thread;
    is_new_parent = True;
}

static void in_child(ThreadId thread)
{
    (void)thread;
    channel_forked();
    latest_fork.child = channel_pid();
    latest_fork.is_from_child = True;
    send_event(MESSAGE_FORK, latest_fork);
}

static Bool is_vfork(UInt call, const UWord *arguments)
{
#ifdef __NR_vfork
    if (call == __NR_vfork)
        return True;
#endif
    return call == __NR_clone && (arguments[0] & VKI_CLONE_VFORK) && (arguments[0] & VKI_CLONE_VM);
}

/* A call may wake another process, whose accesses must then come after these. */
static void call_begins(ThreadId thread, UInt call, UWord *arguments, UInt count)
{
    (void)thread, (void)count;
    send_accesses();
    latest_fork.is_vfork = is_vfork(call, arguments);
    is_exiting |= call == __NR_exit_group;
    memory_call_begins(call, arguments);
}

/* The status of wait4: the low seven bits are the signal, unless the child has only stopped. */
static void child_was_awaited(UWord child, const Int *status)
{
    UInt signal = child > 0 && status ? *status & 0x7f : 0x7f;

    if (signal != 0x7f)
        send_event(MESSAGE_END,
                   (struct event_message){.header.pid = (UInt)child, .signal = signal});
}

static void call_ended(ThreadId thread, UInt call, UWord *arguments, UInt count, SysRes result)
{
    Bool forked = is_new_parent;

    (void)thread, (void)count;
    is_new_parent = False;
    if (sr_isError(result))
        return;
    if (forked) {
        latest_fork.child = (UInt)sr_Res(result);
        send_event(MESSAGE_FORK, latest_fork);
    }
    if (call == __NR_wait4)
        child_was_awaited(sr_Res(result), (const Int *)arguments[1]);
    memory_call_succeeded(call, arguments, sr_Res(result));
}

/* Valgrind does not say which signal ends a process, but the parent will learn. */
static void finish(Int status)
{
    (void)status;
    send_event(MESSAGE_END, (struct event_message){.signal = is_exiting ? 0 : SIGNAL_NOT_KNOWN});
}

static void print_no_usage(void)
{
}

static void register_tool(void)
{
    VG_(details_name)("mmulab");
    VG_(details_description)("the tracer of mmulab");
    VG_(details_copyright_author)("");
    VG_(details_bug_reports_to)("the maintainers of mmulab");
    VG_(basic_tool_funcs)(start, instrument, finish);
    VG_(needs_command_line_options)(channel_option, print_no_usage, print_no_usage);
    VG_(needs_syscall_wrapper)(call_begins, call_ended);
    VG_(track_pre_thread_first_insn)(thread_starts);
    VG_(atfork)(before_fork, in_parent, in_child);
    track_memory_map();
}

VG_DETERMINE_INTERFACE_VERSION(register_tool)
