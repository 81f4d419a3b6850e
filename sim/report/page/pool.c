#include "sim/report/page/pool.h"

#include "model/base/allocate.h"

#include <stdlib.h>
#include <string.h>

char *script_json(json_t *value)
{
    static const char escape[] = "\\u003c";
    char *plain = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(6));
    const char *from = plain ? plain : "null";
    char *text = allocate(strlen(from) + 1, sizeof escape - 1), *end = text;

    for (; *from; from++) {
        if (*from == '<')
            end = stpcpy(end, escape);
        else
            *end++ = *from;
    }
    free(plain);
    json_decref(value);
    return text;
}

json_t *pool_intern(struct pool *pool, json_t *value)
{
    char *text = script_json(value);

    if (!pool->numbers)
        pool->numbers = json_object();

    json_t *number = json_object_get(pool->numbers, text);

    if (!number) {
        number = json_integer((json_int_t)json_object_size(pool->numbers));
        json_object_set_new_nocheck(pool->numbers, text, number);
        pool->bytes += strlen(text) + 2;
    }
    free(text);
    return json_incref(number);
}

void pool_write(const struct pool *pool, FILE *out)
{
    const char *text, *separator = "";
    json_t *number;

    fputc('[', out);
    json_object_foreach(pool->numbers, text, number)
    {
        fprintf(out, "%s%s", separator, text);
        separator = ",\n";
    }
    fputc(']', out);
}

void pool_free(struct pool *pool)
{
    json_decref(pool->numbers);
}
