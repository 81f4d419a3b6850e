#include "model/dev/board/verdict.h"

/* A command's device and its number, from the top 16 bits. */
enum { COMMAND_SYSTEM = 0x0000, COMMAND_PUT_CHARACTER = 0x0101 };
enum { SYSTEM_WRITE = 64, SYSTEM_EXIT = 93 };
enum { ERROR_FAULT = -14, ERROR_NO_SUCH_CALL = -38 };

static struct verdict exit_with(uint64_t code)
{
    return (struct verdict){code ? VERDICT_FAIL : VERDICT_PASS, code};
}

struct verdict test_device_store(uint32_t value)
{
    switch (value & 0xffff) {
    case TEST_PASS:
        return exit_with(0);
    case TEST_FAIL:
        return (struct verdict){VERDICT_FAIL, value >> 16};
    case TEST_RESET:
        return (struct verdict){VERDICT_RESET, 0};
    default:
        return (struct verdict){VERDICT_NONE, 0};
    }
}

static int64_t print(const struct ram *ram, paddr_t text, uint64_t size,
                     struct serial_port *console)
{
    if (!ram_holds(ram, text, size))
        return ERROR_FAULT;
    for (uint64_t i = 0; i < size; i++)
        console->send(console, *ram_at(ram, text + i));
    return (int64_t)size;
}

/* The block holds the call's number, which its result replaces, and then the arguments. */
static struct verdict system_call(struct ram *ram, paddr_t block, struct serial_port *console)
{
    uint64_t words[4];
    int64_t result = ERROR_NO_SUCH_CALL;

    if (!ram_holds(ram, block, sizeof words))
        return (struct verdict){VERDICT_FAIL, block};
    memcpy(words, ram_at(ram, block), sizeof words);
    if (words[0] == SYSTEM_EXIT)
        return exit_with(words[1]);
    if (words[0] == SYSTEM_WRITE)
        result = print(ram, words[2], words[3], console);
    ram_write_word(ram, block, 8, (uint64_t)result);
    return (struct verdict){VERDICT_NONE, 0};
}

struct verdict tohost_obey(const struct host_words *words, struct ram *ram,
                           struct serial_port *console)
{
    uint64_t word = ram_read_word(ram, words->tohost, 8), command = word >> 48;
    struct verdict verdict = {VERDICT_NONE, 0};

    if (word == 0)
        return verdict;
    if (command == COMMAND_SYSTEM && word & 1)
        return exit_with(word >> 1);
    if (command == COMMAND_SYSTEM)
        verdict = system_call(ram, word, console);
    else if (command == COMMAND_PUT_CHARACTER)
        console->send(console, (uint8_t)word);
    ram_write_word(ram, words->tohost, 8, 0);
    if (words->fromhost)
        ram_write_word(ram, words->fromhost, 8, command << 48 | 1);
    return verdict;
}
