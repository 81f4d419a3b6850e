/* Unfinished files, which are removed if a signal ends the program. Any thread may call these. */
#pragma once

/* The path must stay valid until it is released. */
void draft_hold(const char *path);
void draft_release(const char *path);
