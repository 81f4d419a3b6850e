/* Any bytes, as a file of test vectors. */
#include "sim/input/vectors.h"
#include "sim/input/file/lines.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct memory_file file = memory_file_of(data, size);
    struct error error = {0};
    struct lines *lines = lines_open(file.path, &error);
    struct vector vector;

    while (lines && vector_read(lines, &vector, &error))
        require(vector.op <= ACCESS_FETCH, "the operation is a load, a store or a fetch");
    require(!failed(&error) || strstr(error.message, file.path), "a message names the file");
    lines_close(lines);
    close(file.descriptor);
    return 0;
}
