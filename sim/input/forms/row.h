/* One line of a table: the record in it, or what is wrong with it. */
#pragma once

#include "sim/input/file/lines.h"
#include "sim/input/forms/records.h"
#include "sim/input/forms/trace_layout.h"

enum flaw { FLAW_NONE, FLAW_OP, FLAW_ADDRESS, FLAW_SIZE, FLAW_PROCESS, FLAW_EXTRA_FIELD };

enum flaw parse_record(const struct layout *layout, const struct fields *fields,
                       struct record *record);
/* For a line with a flaw: whether it is a damaged record, not a title or a message. */
bool resembles_record(const struct layout *layout, const char *line, const struct fields *fields);
/* For a line with a flaw: whether it is only counted. If not, fail_line() says why. */
bool may_pass_over(const struct layout *layout, const char *line, const struct fields *fields);
bool fail_line(const struct layout *layout, const struct lines *lines, const char *line,
               const struct fields *fields, enum flaw flaw, struct error *error);
