#include "sim/host/output.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_whole(const char *path, const char *text)
{
    struct outputs *outputs = outputs_create();
    struct error error = {0};
    struct output *output = outputs_open(outputs, "--log", path, &error);

    cr_assert(output, "%s", error.message);
    fputs(text, output->file);
    cr_assert(outputs_commit(outputs, &error), "%s", error.message);
    outputs_destroy(outputs);
}

Test(host_output, a_file_appears_only_when_committed)
{
    struct outputs *outputs = outputs_create();
    struct error error = {0};
    const char *kept = scratch_path("kept.csv"), *dropped = scratch_path("dropped.csv");

    fputs("whole", outputs_open(outputs, "--log", kept, &error)->file);
    output_discard(outputs_open(outputs, "--timeline", dropped, &error));
    fflush(NULL);
    cr_assert_not(file_exists(kept));
    cr_assert(outputs_commit(outputs, &error));
    outputs_destroy(outputs);
    cr_assert_str_eq(read_file(kept, NULL), "whole");
    cr_assert_str_eq(run_program("ls", "-A", scratch_path(""))->out, "kept.csv\n");
}

Test(host_output, a_replaced_file_keeps_its_permissions)
{
    const char *path = scratch_file("private.csv", "old");
    struct stat status;

    chmod(path, 0600);
    write_whole(path, "new");
    stat(path, &status);
    cr_assert_eq(status.st_mode & 0777, 0600);
    cr_assert_str_eq(read_file(path, NULL), "new");
}

Test(host_output, a_link_is_written_through_even_before_its_target_exists)
{
    cr_assert_eq(symlink("target", scratch_path("link")), 0);
    write_whole(scratch_path("link"), "first");
    cr_assert_str_eq(read_file(scratch_path("target"), NULL), "first");
    write_whole(scratch_path("link"), "second");
    cr_assert_str_eq(read_file(scratch_path("target"), NULL), "second");
}

Test(host_output, a_pipe_is_written_to_and_not_replaced)
{
    const char *path = scratch_path("pipe");
    char received[8] = "";

    cr_assert_eq(mkfifo(path, 0600), 0);
    int reader = open(path, O_RDONLY | O_NONBLOCK);
    write_whole(path, "rows");
    cr_assert_eq(read(reader, received, sizeof received - 1), 4);
    cr_assert_str_eq(received, "rows");
}

Test(host_output, an_input_named_after_the_output_is_still_protected)
{
    struct outputs *outputs = outputs_create();
    struct error error = {0};
    const char *path = scratch_file("trace", "1000 R");

    cr_assert(outputs_open(outputs, "--log", path, &error));
    cr_assert_not(outputs_protect(outputs, path, &error));
    outputs_destroy(outputs);
    assert_contains(error.message, "would overwrite");
}
