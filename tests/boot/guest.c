#include "tests/boot/guest.h"

const char *guest_at(const char *address, const char *assembly)
{
    static int made;
    const char *path = scratch_path(text_of("guest%d.elf", ++made));
    const char *source = text_of(".include \"tests/boot/data/macros.s\"\n%s\n", assembly);

    assert_status(run_program("riscv64-linux-gnu-gcc", "-nostdlib", "-static", "-march=rv64g",
                              "-mno-relax", text_of("-Wl,-Ttext=%s", address), "-o", path,
                              scratch_file("guest.s", source)),
                  0);
    return path;
}
