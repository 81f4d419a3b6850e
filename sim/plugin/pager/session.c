#include "sim/plugin/pager/session.h"

#include <inttypes.h>

const char *hook_name(enum hook hook)
{
    static const char *const names[] = {[HOOK_START] = "pager_start",
                                        [HOOK_FAULT] = "pager_fault",
                                        [HOOK_TLB_MISS] = "pager_tlb_miss"};

    return names[hook];
}

static void report(struct session *session, bool in_call, const char *format, va_list arguments)
{
    static const char *const accesses[] = {[ACCESS_LOAD] = "a load from",
                                           [ACCESS_STORE] = "a store to",
                                           [ACCESS_FETCH] = "a fetch from"};
    struct kernel *kernel = session->kernel;
    char what[2048], line[16] = "", when[128] = "before the first reference";

    vsnprintf(what, sizeof what, format, arguments);
    if (in_call)
        snprintf(line, sizeof line, ":%u", session->line);
    if (kernel->references > 0)
        snprintf(when, sizeof when, "at reference %" PRIu64 ", %s 0x%" PRIx64 " in page 0x%" PRIx64,
                 kernel->references, accesses[session->op], session->va,
                 session_trapped_page(session));
    fail_check(kernel->error, "%s%s: %s\n  This was %s.", in_call ? session->file : session->path,
               line, what, when);
}

bool mistake_in_call(struct session *session, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report(session, true, format, arguments);
    va_end(arguments);
    return false;
}

bool mistake(struct session *session, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report(session, false, format, arguments);
    va_end(arguments);
    return false;
}

struct known_page *session_page(const struct session *session, page_t number)
{
    struct mapping *mapping = mapping_find(session->process, number);

    return mapping ? CONTAINER_OF(mapping, struct known_page, mapping) : NULL;
}

struct known_page *session_page_in(const struct session *session, frame_t frame)
{
    struct page *page = session->kernel->frames.all[frame].page;

    return page ? CONTAINER_OF(page, struct known_page, page) : NULL;
}
