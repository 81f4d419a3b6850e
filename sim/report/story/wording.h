/* The sentences of the steps, which --explain and the player share. Each says only what the scene
 * and the event show, so that a user's faulty module is not told as if it were sound. */
#pragma once

#include "sim/host/figures.h"
#include "sim/report/story/step.h"

/* Adds to the step's sentence. */
void narrate(struct step *step, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* A semicolon, unless the sentence is still empty. */
void say_clause(struct step *step);
/* "0x1f: valid, frame 0, flags R W X U" */
void say_pte_meaning(const struct geometry *geometry, struct step *step, pte_t pte, unsigned level);

/* ---- Names ---- */

struct phrase page_text(const struct geometry *geometry, page_t page);
struct phrase frame_text(const struct geometry *geometry, uint64_t frame);
bool is_zero_page(const struct geometry *geometry, uint64_t frame);
/* "frame 3", or "the zero page". */
struct phrase frame_named(const struct geometry *geometry, uint64_t frame);
/* "page 3", or "page 3 of shell" when another process is running. */
struct phrase page_named(const struct geometry *geometry, const struct scene *scene,
                         struct page_name page);
/* As in "R W X U A D". */
struct phrase pte_flags(const struct geometry *geometry, pte_t pte);
struct phrase tlb_flags(unsigned flags);

/* ---- The hardware's steps ---- */

void say_address(const struct geometry *geometry, struct step *step, bool with_process);
void say_lookup(const struct geometry *geometry, struct step *step, const struct attempt *attempt,
                bool walked, bool walk_cache_hit);
void say_pte_read(const struct geometry *geometry, struct step *step, paddr_t address, pte_t pte);
void say_pte_written(const struct geometry *geometry, struct step *step, paddr_t address, pte_t old,
                     pte_t pte);
/* Whatever the scene's TLBs have gained and lost; perhaps nothing. */
void say_tlb_news(const struct geometry *geometry, struct step *step);
void say_data(const struct geometry *geometry, struct step *step, const struct attempt *attempt,
              const char *cache);
void say_trap(const struct geometry *geometry, struct step *step, const struct attempt *attempt);
/* Whatever the last step of a reference leaves unsaid. */
void say_end(const struct geometry *geometry, struct step *step);

/* ---- The OS's ---- */

void say_work(const struct geometry *geometry, struct step *step, enum cycle_use use);
void say_zero_fill(struct step *step);
/* Why a fault needs no disk read, if the counters have come to say so. */
void say_remedy(struct step *step, const struct counters *before, const struct counters *now);
/* How the OS has changed the machine since `before`; perhaps nothing. */
void say_changes(const struct geometry *geometry, struct step *step, const struct scene *before,
                 bool in_reference);
void say_policy(const struct geometry *geometry, struct step *step, const struct event *event);
void say_eviction(const struct geometry *geometry, struct step *step, const struct event *event);
