#include "sim/engine/verilog/invocation.h"

#include "model/base/allocate.h"
#include "sim/host/tool.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void invocation_add(struct invocation *command, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);

    char *word = allocate(size, 1);

    va_start(arguments, format);
    vsnprintf(word, size, format, arguments);
    va_end(arguments);

    command->words = make_room(command->words, command->count + 1, &command->capacity, sizeof word);
    command->words[command->count++] = word;
    command->words[command->count] = NULL;
}

void invocation_add_all(struct invocation *command, const char *words)
{
    while (*words) {
        int length = (int)strcspn(words, " ");

        invocation_add(command, "%.*s", length, words);
        words += length + (words[length] == ' ');
    }
}

void invocation_clear(struct invocation *command)
{
    for (size_t i = 0; i < command->count; i++)
        free(command->words[i]);
    free(command->words);
    *command = (struct invocation){0};
}

void key_add_invocation(uint64_t *key, const struct invocation *command)
{
    for (size_t i = 0; i < command->count; i++)
        key_add_text(key, command->words[i]);
}
