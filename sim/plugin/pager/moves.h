/* disk_read and disk_write. The pager's disk has a place for every page: the page's swap block once
 * it has been written, and until then the trace's image. */
#pragma once

#include "sim/plugin/pager/session.h"

void move_page_in(struct session *session, page_t number, uint64_t frame);
void move_page_out(struct session *session, page_t number, uint64_t frame);

/* When the process ends. */
void moves_forget_pages(struct session *session);
