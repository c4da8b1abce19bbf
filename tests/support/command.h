/* Runs the real commands as a user would: through the shell, in the test's working folder. */
#pragma once

#include "support/test.h"

#include <sys/types.h>

enum { COMMAND_TEXT = 64 * 1024 };

/* How a command line ended. Valid until the next one ends. */
typedef struct {
    int status; /* 128 + the signal if it was killed */
    char line[4096];
    char out[COMMAND_TEXT], err[COMMAND_TEXT];
} Outcome;

/* Runs a printf-style shell line. The built commands come first on its PATH, $SOURCE and $BUILD name the
 * source tree and the build folder, and its standard input is empty. */
const Outcome *run_command(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Runs a line, requires its exit status, and yields the outcome: RUN(3, "misconv %s out.mcsr", path)->err. */
#define RUN(status, ...) require_status(__FILE__, __LINE__, run_command(__VA_ARGS__), status)
const Outcome *require_status(const char *file, unsigned line, const Outcome *outcome, int status);

/* Starts a line in the background; begin it with "exec" to signal the command itself. `prepare` may be NULL,
 * and otherwise runs in the new process first. One command runs at a time. */
pid_t command_start(void (*prepare)(void), const char *format, ...) __attribute__((format(printf, 2, 3)));
const Outcome *command_wait(pid_t process);

/* A value in the --json output, which must have the key. Text comes still escaped, and is valid until the
 * next call. */
int64_t json_integer(const Outcome *outcome, const char *key);
double json_real(const Outcome *outcome, const char *key);
bool json_flag(const Outcome *outcome, const char *key);
const char *json_text(const Outcome *outcome, const char *key);

/* Whether the commands' memory use means anything: not under a sanitizer, which cannot start under
 * ulimit -v either. Reports the test as skipped if not. */
bool memory_is_measurable(void);
