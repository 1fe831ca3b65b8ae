#include "program.h"

#include <fcntl.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

char *printed, *complaints;

const char *program_path(void)
{
    return PROGRAM;
}

static pid_t start(const char *path, const char *const words[])
{
    const pid_t child = fork();
    if (child == 0) {
        dup2(creat("stdout.txt", 0600), STDOUT_FILENO);
        dup2(creat("stderr.txt", 0600), STDERR_FILENO);
        execv(path, (char *const *)words);
        _exit(127);
    }
    return child;
}

pid_t start_program(const char *const words[])
{
    return start(words[0], words);
}

int finish_program(pid_t child)
{
    int ending = 0;
    assert_int_equal(waitpid(child, &ending, 0), child);
    free(printed);
    free(complaints);
    printed = read_bytes("stdout.txt", NULL);
    complaints = read_bytes("stderr.txt", NULL);
    assert_true(WIFEXITED(ending));
    assert_null(strstr(complaints, "HDF5-DIAG"));
    assert_null(strstr(complaints, "Sanitizer"));
    assert_int_equal(count_temporary_files(), 0);
    return WEXITSTATUS(ending);
}

int run_program(const char *const words[])
{
    return finish_program(start(PROGRAM, words));
}

int run_other(const char *const words[])
{
    return finish_program(start_program(words));
}

double printed_number(const char *path)
{
    json_t *object = json_loads(printed, 0, NULL), *item = object;
    char steps[128], *rest = steps;
    snprintf(steps, sizeof steps, "%s", path);
    for (const char *step; (step = strsep(&rest, "."));) {
        item = json_is_array(item) ? json_array_get(item, strtoul(step, NULL, 10))
                                   : json_object_get(item, step);
    }
    assert_true(json_is_number(item) || json_is_null(item));
    const double value = json_is_null(item) ? (double)NAN : json_number_value(item);
    json_decref(object);
    return value;
}
