#include "common/signals.h"

#include "common/figures.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* A call that waits on a silent pipe never asks for requests. It is given this long to do so. */
enum { PATIENCE_SECONDS = 2 };

static atomic_int stopper;
static atomic_bool save_wanted;
static atomic_bool worth_waiting; /* the call has a set to save, or has heard that it is to stop */
static char mapping_message[sizeof(Printable) + 128];

static void on_stop(int number) {
    int none = 0;
    if (atomic_compare_exchange_strong(&stopper, &none, number)) alarm(PATIENCE_SECONDS);
}

static void on_alarm(int number) {
    if (!stopper) _exit(EXIT_SIGNAL_BASE + number);
    if (!worth_waiting) _exit(EXIT_SIGNAL_BASE + stopper);
}

static void on_save(int number) {
    (void)number;
    save_wanted = true;
}

/* Outputs have no names until they are whole, so there is nothing to clean up. */
static void on_mapping_fault(int number) {
    (void)number;
    static atomic_flag reported = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&reported)) pause();
    const ssize_t written = write(STDERR_FILENO, mapping_message, strlen(mapping_message));
    (void)written;
    _exit(MIS_BAD_INPUT);
}

static void handle(int number, void (*handler)(int)) {
    const struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

void signals_install(const char *command_name, const char *graph) {
    snprintf(mapping_message, sizeof mapping_message,
             "%s%s: %s: the file was truncated, or became unreadable, while in use\n",
             isatty(STDERR_FILENO) ? "\n" : "", command_name, printable(graph).text);
    handle(SIGBUS, on_mapping_fault);
    handle(SIGALRM, on_alarm);
    handle(SIGINT, on_stop);
    handle(SIGTERM, on_stop);
    handle(SIGXCPU, on_stop);
    handle(SIGUSR1, on_save);

    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) handle(SIGHUP, on_stop);

    /* The write then fails with an error, which is reported like any other. */
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}

mis_request signals_request(const mis_progress *progress) {
    if (stopper || progress->best >= 0) worth_waiting = true;
    if (stopper) return MIS_STOP;
    return atomic_exchange(&save_wanted, false) ? MIS_SAVE : MIS_CONTINUE;
}

int signals_stopper(void) {
    return stopper;
}
