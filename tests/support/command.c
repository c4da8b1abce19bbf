#include "support/command.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HUNG_AFTER_SECONDS = 300, STATUS_NOT_RUN = 127, STATUS_SIGNAL_BASE = 128 };

static struct {
    char line[sizeof((Outcome *)NULL)->line];
    int out, err;
} running;

static _Noreturn void become_command(void (*prepare)(void)) {
    char path[4 * PATH_MAX];
    const char *inherited = getenv("PATH");
    snprintf(path, sizeof path, "%s:%s", build_path("bin"), inherited ? inherited : "/usr/bin:/bin");
    setenv("PATH", path, 1);
    setenv("SOURCE", source_path("."), 1);
    setenv("BUILD", build_path("."), 1);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(running.out, STDOUT_FILENO);
    dup2(running.err, STDERR_FILENO);
    signal(SIGINT, SIG_DFL);
    alarm(HUNG_AFTER_SECONDS);
    if (prepare) prepare();
    execl("/bin/sh", "sh", "-c", running.line, (char *)NULL);
    _exit(STATUS_NOT_RUN);
}

__attribute__((format(printf, 2, 0))) static pid_t start(void (*prepare)(void), const char *format,
                                                         va_list arguments) {
    REQUIRE((size_t)vsnprintf(running.line, sizeof running.line, format, arguments) < sizeof running.line);
    running.out = memfd_create("out", MFD_CLOEXEC);
    running.err = memfd_create("err", MFD_CLOEXEC);
    REQUIRE(running.out >= 0 && running.err >= 0);
    fflush(stdout);
    const pid_t process = fork();
    REQUIRE(process >= 0);
    if (process == 0) become_command(prepare);
    return process;
}

pid_t command_start(void (*prepare)(void), const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const pid_t process = start(prepare, format, arguments);
    va_end(arguments);
    return process;
}

static void collect(int fd, char text[COMMAND_TEXT]) {
    const ssize_t size = pread(fd, text, COMMAND_TEXT - 1, 0);
    close(fd);
    REQUIRE(size >= 0);
    text[size] = '\0';
}

const Outcome *command_wait(pid_t process) {
    static Outcome outcome;
    int status;
    REQUIRE_EQUAL(waitpid(process, &status, 0), process);
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : STATUS_SIGNAL_BASE + WTERMSIG(status);
    memcpy(outcome.line, running.line, sizeof outcome.line);
    collect(running.out, outcome.out);
    collect(running.err, outcome.err);
    if (strstr(outcome.err, "Sanitizer") || strstr(outcome.err, "runtime error:"))
        test_fail(__FILE__, __LINE__, "`%s`: %s", outcome.line, outcome.err);
    return &outcome;
}

const Outcome *run_command(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const pid_t process = start(NULL, format, arguments);
    va_end(arguments);
    return command_wait(process);
}

const Outcome *require_status(const char *file, unsigned line, const Outcome *outcome, int status) {
    if (outcome->status != status)
        test_fail(file, line, "`%s` gave status %d, not %d: %s%s", outcome->line, outcome->status, status,
                  outcome->err, outcome->out);
    test_pass();
    return outcome;
}

static const char *json_value(const Outcome *outcome, const char *key) {
    char label[128];
    const int length = snprintf(label, sizeof label, "\"%s\": ", key);
    const char *found = strstr(outcome->out, label);
    if (!found) test_fail(__FILE__, __LINE__, "`%s` gave no \"%s\": %s", outcome->line, key, outcome->out);
    return found + length;
}

int64_t json_integer(const Outcome *outcome, const char *key) {
    return strtoll(json_value(outcome, key), NULL, 10);
}

double json_real(const Outcome *outcome, const char *key) {
    return strtod(json_value(outcome, key), NULL);
}

bool json_flag(const Outcome *outcome, const char *key) {
    return *json_value(outcome, key) == 't';
}

const char *json_text(const Outcome *outcome, const char *key) {
    static char text[COMMAND_TEXT];
    const char *value = json_value(outcome, key);
    REQUIRE(*value++ == '"');
    int length = 0;
    while (value[length] && value[length] != '"') length += value[length] == '\\' ? 2 : 1;
    snprintf(text, sizeof text, "%.*s", length, value);
    return text;
}

bool memory_is_measurable(void) {
#ifdef SANITIZED_BUILD
    test_skip("a sanitizer's own memory hides the command's");
    return false;
#else
    return true;
#endif
}
