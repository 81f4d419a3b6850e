#include "sim/report/story/story.h"

#include "model/base/allocate.h"
#include "sim/report/story/teller.h"

#include <stdlib.h>

/* EVENT_PROGRESS comes every few thousand references, so this is early enough to wake up. */
#define WAKING_DISTANCE 20000

#define ASLEEP (EVENT_BIT(EVENT_PROGRESS) | EVENT_BIT(EVENT_WARM) | EVENT_BIT(EVENT_LAYOUT))
#define DOZING                                                                                     \
    (ASLEEP | EVENT_BIT(EVENT_BEGIN) | EVENT_BIT(EVENT_RESTART) | EVENT_BIT(EVENT_REFERENCE))
#define AWAKE (DOZING | TOLD_EVENTS)

struct story {
    struct observer observer;
    struct observers *observers;
    struct teller teller;

    uint64_t first, last; /* NEVER until the warm-up ends */
    unsigned in_flight;   /* references of the window */
    bool passed;          /* a later reference has begun */
};

static void want(struct story *story, unsigned events)
{
    if (story->observer.wanted == AWAKE && events != AWAKE)
        teller_break(&story->teller);
    if (story->observer.wanted != events)
        observers_rewant(story->observers, &story->observer, events);
}

static void wake_if_near(struct story *story)
{
    uint64_t references = run_status(story->teller.camera.run).references;

    if (story->observer.wanted == ASLEEP &&
        distance_to(story->first, references) <= WAKING_DISTANCE)
        want(story, DOZING);
}

static void open_window_after(struct story *story, uint64_t references)
{
    story->first = references + 1;
    story->last = references + STORY_REFERENCES;
}

static bool in_window(const struct story *story, const struct reference_event *reference)
{
    return reference->number >= story->first && reference->number <= story->last;
}

/* Past the window, a reference that still waits for the disk is followed to its end. */
static void follow(struct story *story, const struct event *event)
{
    bool inside = in_window(story, event->begin);

    story->passed |= event->begin->number > story->last;
    if (inside)
        want(story, AWAKE);
    else if (story->passed)
        want(story, story->in_flight ? DOZING : 0);
    if (inside && event->kind == EVENT_BEGIN)
        story->in_flight++;
    else if (inside && event->kind == EVENT_REFERENCE)
        story->in_flight--;
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct story *story = CONTAINER_OF(observer, struct story, observer);

    if (event->kind == EVENT_WARM && story->first == NEVER)
        open_window_after(story, run_status(story->teller.camera.run).references);
    if (event->kind == EVENT_WARM || event->kind == EVENT_PROGRESS)
        wake_if_near(story);
    else if (event->kind == EVENT_LAYOUT)
        camera_note_layout(&story->teller.camera, event->layout.partitions, event->layout.count);
    else if (EVENT_BIT(event->kind) & DOZING)
        follow(story, event);

    if (observer->wanted == AWAKE)
        teller_notify(&story->teller, event);
    if (story->teller.unheard)
        want(story, 0);
}

struct story *story_attach(const struct run_view *run, const struct story_request *request,
                           struct listener *listener)
{
    struct story *story = allocate(1, sizeof *story);

    story->observer = (struct observer){.wanted = ASLEEP, .notify = on_event};
    story->observers = run->observers;
    story->first = request->last ? request->first : NEVER;
    story->last = request->last ? request->last : NEVER;
    if (!request->last && !request->after_warmup)
        open_window_after(story, 0);
    teller_init(&story->teller, run, request->hex_pages, listener);
    observers_add(run->observers, &story->observer);
    wake_if_near(story);
    return story;
}

const struct geometry *story_geometry(const struct story *story)
{
    return &story->teller.camera.geometry;
}

bool story_finish(struct story *story)
{
    teller_break(&story->teller);
    return story->passed;
}

void story_destroy(struct story *story)
{
    if (story)
        camera_free(&story->teller.camera);
    free(story);
}
