#include "sim/report/page/player.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"
#include "sim/report/page/panels.h"

#include <stdlib.h>

/* With the script, the plots and the tables, a page stays under 5 MB. */
#define MOST_BYTES 3400000

struct player {
    struct listener listener;
    struct story *story;
    struct pool pool;

    char **steps; /* in JSON, each with only what differs from the one before */
    size_t count, capacity, bytes;
    size_t whole;  /* the steps up to the end of the latest reference */
    json_t *parts; /* as they stand after the last step */
    struct step last;

    struct player_summary summary;
    uint64_t latest; /* reference to begin */
    bool several_processes;
};

static void drop_unchanged(json_t *parts, json_t *standing)
{
    const char *key;
    json_t *value;
    void *next;

    json_object_foreach_safe(parts, next, key, value)
    {
        if (json_equal(value, json_object_get(standing, key)))
            json_object_del(parts, key);
        else
            json_object_set(standing, key, value);
    }
}

static bool hear(struct listener *listener, const struct step *step)
{
    struct player *player = CONTAINER_OF(listener, struct player, listener);
    const struct os_status *os = &step->scene.os;
    json_t *parts = step_json(&player->pool, story_geometry(player->story), step,
                              player->count ? &player->last : NULL);

    drop_unchanged(parts, player->parts);
    player->steps = make_room(player->steps, player->count, &player->capacity, sizeof(char *));
    player->steps[player->count] = script_json(parts);
    player->bytes += strlen(player->steps[player->count++]) + 2;
    player->last = *step;
    player->several_processes |= os->pid > 1 || os->runnable + os->blocked + os->suspended > 1;

    if (step->kind == STEP_ADDRESS && !step->resumes)
        player->latest = step->reference.number;
    if (!player->summary.first)
        player->summary.first = player->latest;
    if (step->ends) {
        player->whole = player->count;
        player->summary.last = player->latest;
    }
    player->summary.full = player->bytes + player->pool.bytes > MOST_BYTES;
    return !player->summary.full;
}

struct player *player_attach(const struct run_view *run, const struct story_request *request)
{
    struct player *player = allocate(1, sizeof *player);

    player->listener.hear = hear;
    player->parts = json_object();
    player->story = story_attach(run, request, &player->listener);
    return player;
}

static void write_recording(const struct player *player, FILE *out)
{
    char *machine = script_json(
        machine_json(story_geometry(player->story), &player->last, player->several_processes));

    fprintf(out,
            "<script type=application/json id=recording>\n{\"machine\":%s,\n\"pool\":", machine);
    free(machine);
    pool_write(&player->pool, out);
    fputs(",\n\"steps\":[", out);
    for (size_t i = 0; i < player->whole; i++)
        fprintf(out, "%s%s", i ? ",\n" : "", player->steps[i]);
    fputs("]}\n</script>\n", out);
}

struct player_summary player_write(struct player *player, struct html *page)
{
    struct player_summary *summary = &player->summary;

    story_finish(player->story);
    if (!player->whole) {
        player->whole = player->count;
        summary->last = player->latest;
    }
    if (!player->whole) {
        html_element(page, "p id=player class=note",
                     "There is nothing to play: the run made no reference in the window. "
                     "--wave-refs FROM:TO chooses it.");
        return *summary;
    }
    html_sources(page, "style", "page/player/player.css");
    html_sources(page, "style id=diagram-style", "page/player/diagram.css");
    html_sources(page, NULL, "page/player/player.html");
    if (summary->full)
        html_element_taking(page, "p class=note",
                            format_text("The player stops at reference %s, to keep this page under "
                                        "5 MB. --wave-refs FROM:TO chooses other references.",
                                        format_count(summary->last).text));
    write_recording(player, page->out);
    html_sources(page, "script type=module", "page/player/*.js");
    return *summary;
}

void player_destroy(struct player *player)
{
    if (!player)
        return;
    story_destroy(player->story);
    pool_free(&player->pool);
    json_decref(player->parts);
    for (size_t i = 0; i < player->count; i++)
        free(player->steps[i]);
    free(player->steps);
    free(player);
}
