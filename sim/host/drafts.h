/* Unfinished files and folders. A signal that ends the program removes those that are held; what
 * a run leaves when it is killed outright, a later run removes. Any thread may call these. */
#pragma once

/* A new hidden name in the folder. The caller frees it. */
char *draft_path(const char *folder, const char *extension);
/* Makes a private folder with such a name. Returns NULL and sets errno if it cannot. */
char *draft_folder(const char *parent);
/* Removes the drafts in a folder whose runs have ended. */
void drafts_clear_abandoned(const char *folder);

/* The path must stay valid until it is released. A folder goes only if all in it is held too. */
void draft_hold(const char *path);
void draft_release(const char *path);
