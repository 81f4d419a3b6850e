#include "tests/input/reading.h"

#include <stdio.h>

/* Each is a shell filter. */
static const char *const resavings[] = {
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "printf '\\357\\273\\277'; cat",
    "sed 's/$/\\r/' | iconv -t UTF-16",
    "iconv -t UTF-16BE",
    "iconv -t UTF-32",
    "tr a-z A-Z",
    "tr A-Z a-z",
    "tr ' ,' '\\t\\t'",
    "sed 's/^ *//; s/[ ,][ ,]*/,/g'",
    "sed 's/^ *//; s/[ ,][ ,]*/;/g'",
    "sed 's/ /\\xc2\\xa0/'",
    "sed 'G; s/$/ /'",
    "sed '1~7s/$/ # note 1/; 1~5i# R 0x1000'",
    "echo 'Memory trace for lab 3'; cat",
    "printf %s \"$(cat)\"",
};

static const char *const packers[] = {
    "gzip",
    "xz -0",
    "bzip2",
    "zstd -q",
    "zstd -q --long=31",
    "zip -q",
    "iconv -t UTF-16 | gzip",
    "cat >member; tar cz member",
};

static const char *filtered(const char *path, const char *filter)
{
    const char *result = scratch_path("resaved");

    assert_status(run_program("sh", "-c", "cd \"$1\" && (eval \"$2\") <\"$3\" >\"$4\"", "sh",
                              scratch_path("."), filter, path, result),
                  0);
    return result;
}

static void assert_survives(const char *path, const char *const *filters, size_t count)
{
    struct reading clean = read_trace_file(path);

    for (size_t i = 0; i < count; i++)
        assert_same_references(read_trace_file(filtered(path, filters[i])), clean,
                               text_of("%s | %s", path, filters[i]));
}

static const char *write_trace(int lines)
{
    FILE *file = fopen(scratch_path("long.trace"), "w");

    for (int i = 0; i < lines; i++)
        fprintf(file, "%08x %c\n", i * 40503U, i % 3 ? 'R' : 'W');
    fclose(file);
    return scratch_path("long.trace");
}

Test(input_resaving, a_resaved_trace_reads_as_the_clean_one)
{
    assert_survives(write_trace(100), resavings, COUNT_OF(resavings));
    assert_survives(scratch_file("lackey", "I  0040afff,3\n M 00600ffc,8\n L 00600ff8,8\n"),
                    resavings, COUNT_OF(resavings));
    assert_survives(scratch_file("table", "op,address,size\nR,0xffe,4\nW,0x2000,8\n"), resavings,
                    COUNT_OF(resavings));
    assert_survives(scratch_file("pages", "7 0 1w 2\n0 3 0\n"), resavings, COUNT_OF(resavings));
}

Test(input_resaving, a_long_trace_reads_the_same_however_it_is_packed)
{
    const char *path = write_trace(100000);

    cr_assert_eq(read_trace_file(path).count, 100000);
    assert_survives(path, packers, COUNT_OF(packers));
    assert_survives(path, WORDS("cat >all; head -c 5000 all | gzip; tail -c +5001 all | gzip"), 1);
    assert_survives(path, WORDS("cat >all; head -c 5000 all | zstd; tail -c +5001 all | pzstd"), 1);
}

Test(input_resaving, an_archive_with_a_damaged_first_header_is_an_error)
{
    static const struct {
        const char *magic;
        size_t offset;
    } starts[] = {
        {"ustar", 257}, {"PK\3\4", 0}, {"BZh", 0}, {"\3757zXZ", 0}, {"\x28\xb5\x2f\xfd", 0}};

    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        size_t end = starts[i].offset + strlen(starts[i].magic), sizes[] = {end, 1024};
        char bytes[1024] = "name";

        memcpy(bytes + starts[i].offset, starts[i].magic, strlen(starts[i].magic));
        for (size_t s = 0; s < COUNT_OF(sizes); s++)
            assert_refused(mmulab("run", scratch_bytes("damaged", bytes, sizes[s])), "corrupt");
    }
}

Test(input_resaving, an_encrypted_archive_is_named_as_such)
{
    const char *zip = scratch_path("secret.zip");

    assert_status(run_program("zip", "-qj", "-P", "word", zip, write_trace(10)), 0);
    assert_refused(mmulab("run", zip), "encrypted");
}

Test(input_resaving, a_truncated_or_corrupt_archive_is_an_error)
{
    const char *path = write_trace(40000);

    for (size_t i = 0; i < COUNT_OF(packers); i++) {
        size_t size;
        char *packed = (char *)read_file(filtered(path, packers[i]), &size);
        size_t cuts[] = {5, 30, size / 2, size - 1};

        for (size_t c = 0; c < COUNT_OF(cuts); c++) {
            const char *error = read_trace_file(scratch_bytes("cut", packed, cuts[c])).error;

            cr_assert(strstr(error, "truncated"), "%s, cut at %zu: '%s'", packers[i], cuts[c],
                      error);
        }
        packed[size / 2] ^= 4;

        const char *error = read_trace_file(scratch_bytes("bad", packed, size)).error;

        cr_assert(strstr(error, "corrupt"), "%s: '%s'", packers[i], error);
    }
}

Test(input_resaving, an_archive_must_hold_one_trace)
{
    const char *path = scratch_file("a.trace", "R 0x10\n");

    assert_reads_as(
        read_trace_file(filtered(path, "mkdir d; cat >d/t; echo x >d/._t; zip -qr - d")), "r10");
    assert_contains(read_trace_file(filtered(path, "tee a >b; zip -q - a b")).error,
                    "more than one file");
    assert_contains(read_trace_file(filtered(path, "cat >mimetype; zip -q - mimetype")).error,
                    "save it as CSV");
    assert_contains(read_trace_file(filtered(path, "gzip | gzip | gzip | gzip | gzip")).error,
                    "nested");
    assert_contains(read_trace_file(filtered(path, "iconv -t UTF-16 | head -c 15")).error,
                    "UTF-16LE text is truncated");
}

/* macOS marks the names in a zip as UTF-8, with bit 11 of the flags in each file's header. */
static const char *with_utf8_names(const char *zip)
{
    size_t size;
    char *bytes = (char *)read_file(zip, &size);

    for (char *at = bytes; (at = memmem(at, size - (size_t)(at - bytes), "PK\3\4", 4)); at++)
        at[7] |= 8;
    return scratch_bytes("marked.zip", bytes, size);
}

Test(input_resaving, what_macos_and_windows_add_to_an_archive_is_no_second_file)
{
    const char *path = scratch_file("a.trace", "R 0x10\n");
    const char *zip = filtered(path, "mkdir __MACOSX; cat >données; echo x >__MACOSX/._données; "
                                     "echo x >Thumbs.db; zip -qr - __MACOSX données Thumbs.db");

    assert_reads_as(read_trace_file(with_utf8_names(zip)), "r10");
    assert_reads_as(read_trace_file(filtered(path, "tee é >._é; tar c --format=pax ._é é")), "r10");
    zip = filtered(path, "tee é >è; zip -q - é è");
    assert_contains(read_trace_file(with_utf8_names(zip)).error, "more than one file");
}

/* The counts are those of grep -c on each file. */
static const struct {
    const char *name;
    uint64_t records, stores;
} samples[] = {
    {"formats/csc369-simpleloop.ref", 2000, 240 + 23},
    {"formats/dinero-cc1.din", 2000, 185},
    {"formats/hex-addresses.dat", 64, 0},
    {"formats/lackey-no-banner.trace", 596, 62},
    {"formats/lackey.txt", 1961, 155},
    {"formats/pinatrace-sized.out", 1997, 728},
    {"formats/pinatrace.out", 2000, 763},
    {"formats/rw-hex-gcc.txt", 2000, 741},
    {"memsim-trace1.txt", 12, 3},
    {"silberschatz/addresses.txt", 1000, 0},
};

Test(input_resaving, each_course_sample_and_each_resaving_of_it_gives_its_counts)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        const char *unix_text =
            read_file(filtered(corpus_path(samples[i].name), "tr -d '\\r'"), NULL);
        const char *path = scratch_file("sample", unix_text);
        struct reading reading = read_trace_file(path);

        cr_assert_eq(reading.records, samples[i].records, "%s", samples[i].name);
        cr_assert_eq(reading.by_op[ACCESS_STORE], samples[i].stores, "%s", samples[i].name);
        assert_survives(path, resavings, COUNT_OF(resavings));
        assert_survives(path, packers, COUNT_OF(packers));
    }
}

Test(input_resaving, course_traces_of_digits_alone_get_the_right_radix)
{
    assert_contains(read_trace_file(corpus_path("silberschatz/addresses.txt")).form,
                    "decimal address");
    cr_assert(strncmp(read_trace_file(corpus_path("silberschatz/addresses.txt")).references,
                      "r4214 ", 6) == 0);
    assert_contains(read_trace_file(corpus_path("memsim-trace1.txt")).references, "w0 r1000 r2000");
    cr_assert_eq(read_trace_file(corpus_path("pitt-gcc.trace.gz")).count, 515683);
}
