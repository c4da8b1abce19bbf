/* Paths that must be refused, and faults of the system, injected into the real commands. */
#include "commands/fixtures.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

TEST(files, an_output_may_not_be_an_input_under_any_name) {
    static const char *const LINES[] = {"misconv path.txt path.txt",
                                        "misconv path.txt ./hard --to metis",
                                        "misconv - soft <path.txt",
                                        "misconv path.txt - >>hard",
                                        "misolve soft -o hard",
                                        "misolve path.txt --trace soft",
                                        "misolve path.txt --plot hard",
                                        "misolve path.txt --checkpoint hard",
                                        "misolve path.txt --initial s -o ./s",
                                        "misolve path.txt --weights s -o s",
                                        "misconv dump dump.properties",
                                        "misolve dump.properties -o dump.graph"};
    write_path_graph();
    RUN(0, "ln path.txt hard && ln -s path.txt soft && echo 10 >s && echo x >dump.graph && echo nodes=1 "
           ">dump.properties");
    for (size_t i = 0; i < COUNT_OF(LINES); i++)
        REQUIRE_CONTAINS(RUN(2, "%s", LINES[i])->err, "is also an input");
    REQUIRE_CONTAINS(RUN(2, "ln -s new link; misolve path.txt -o ./new --checkpoint link")->err,
                     "two outputs");
    require_same(RUN(0, "cat path.txt s dump.*")->out, "10 20\n20 30\n30 40\n40 50\n10\nx\nnodes=1\n");
}

TEST(files, a_bad_path_fails_before_the_graph_is_read) {
    static const char *const FLAGS[] = {"-o no/where", "--trace no/where", "--plot no/where",
                                        "--checkpoint no/where", "--tmp-dir no/where"};
    for (size_t i = 0; i < COUNT_OF(FLAGS); i++)
        REQUIRE_CONTAINS(RUN(4, "misolve absent %s", FLAGS[i])->err, "no/where: cannot create");
    REQUIRE_CONTAINS(RUN(4, "misconv absent .")->err, "Is a directory");
    REQUIRE_CONTAINS(RUN(4, "misconv absent ''")->err, "cannot create");
    REQUIRE_CONTAINS(RUN(3, "mischeck absent absent.set")->err, "absent.set: cannot open");
    require_files("");
}

TEST(files, an_output_keeps_its_links_its_mode_and_its_neighbours) {
    write_path_graph();
    RUN(0, "mkdir d && ln -s real d/link && echo mine >d/real.partial && misolve path.txt -o d/link && chmod "
           "600 d/real");
    RUN(0, "misolve path.txt -o d/link && test -L d/link");
    require_same(RUN(0, "stat -c %%a d/real && cat d/real d/real.partial")->out, "600\n10\n30\n50\nmine\n");
    RUN(0, "long=$(printf %%0255d 0); misolve path.txt -o $long && misolve path.txt -o $long");
}

/* A system call that is to fail whenever one of its arguments is at least `least`. */
typedef struct {
    unsigned call, argument, least, error;
} Fault;

static Fault fault;

static void inject_fault(void) {
    const bool is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
    const size_t low_word =
        offsetof(struct seccomp_data, args) + sizeof(uint64_t) * fault.argument + (is_big_endian ? 4 : 0);
    struct sock_filter filter[] = {BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
                                   BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, fault.call, 0, 3),
                                   BPF_STMT(BPF_LD | BPF_W | BPF_ABS, (unsigned)low_word),
                                   BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, fault.least, 0, 1),
                                   BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | fault.error),
                                   BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    const struct sock_fprog program = {COUNT_OF(filter), filter};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0)
        abort();
}

static const Outcome *run_with(Fault injected, int status, const char *line) {
    fault = injected;
    return require_status(__FILE__, __LINE__, command_wait(command_start(inject_fault, "exec %s", line)),
                          status);
}

enum { FIRST_FILE = STDERR_FILENO + 1 };

TEST(files, a_full_disk_or_a_failed_sync_leaves_the_earlier_output) {
    static const Fault FULL = {SYS_write, 0, FIRST_FILE, ENOSPC}, FULL_AT = {SYS_pwrite64, 0, 0, ENOSPC},
                       NO_SYNC = {SYS_fsync, 0, 0, EIO}, NO_LINK = {SYS_linkat, 0, 0, EDQUOT};
    write_hard_graph(2000);
    write_text("out", "earlier");
    REQUIRE_CONTAINS(run_with(FULL, 4, "misolve hard.mcsr --work-limit 0 -o out")->err,
                     "out: cannot write: No space");
    REQUIRE_CONTAINS(run_with(FULL, 4, "misconv hard.mcsr out --to metis")->err,
                     "out: cannot write: No space");
    REQUIRE_CONTAINS(run_with(FULL_AT, 4, "misconv hard.txt out")->err, "No space");
    REQUIRE_CONTAINS(run_with(FULL_AT, 4, "misolve hard.txt -o out")->err, "scratch file in .");
    REQUIRE_CONTAINS(run_with(NO_SYNC, 4, "misolve hard.mcsr --work-limit 0 -o out")->err,
                     "out: cannot sync");
    REQUIRE_CONTAINS(run_with(NO_SYNC, 4, "misconv hard.txt out")->err, "out: cannot sync");
    REQUIRE_CONTAINS(run_with(NO_LINK, 4, "misconv hard.txt out")->err, "quota");
    REQUIRE_CONTAINS(RUN(4, "ulimit -f 1; misolve hard.mcsr --work-limit 0 -o out")->err,
                     "File too large; the set is kept in ./misolve-rescued-");
    checked_size("misolve-rescued-*", "--set-format bits");
    RUN(0, "rm misolve-rescued-*");
    RUN(4, "ulimit -f 1; misolve hard.mcsr --work-limit 0 -o out --problem vertex-cover --set-format pace");
    checked_size("misolve-rescued-*", "--set-format bits --problem vertex-cover");
    RUN(0, "rm misolve-rescued-*");
    require_same(RUN(0, "cat out")->out, "earlier");
    require_files("hard.mcsr hard.txt out");
}

TEST(files, one_failed_output_does_not_lose_the_others) {
    write_path_graph();
    const Outcome *run = RUN(4, "TMPDIR=. misolve path.txt -o /dev/full --checkpoint c --trace t.csv --json");
    REQUIRE(json_integer(run, "size") == 3 && json_integer(run, "status") == 4);
    RUN(0, "mischeck path.txt misolve-rescued-* && rm misolve-rescued-*");
    require_files("c path.txt t.csv");
    REQUIRE_CONTAINS(RUN(4, "misolve path.txt -o s >/dev/full")->err, "standard output: cannot write");
    require_same(RUN(0, "misolve path.txt -o s >&- 2>&-; cat s")->out, "10\n30\n50\n");
}

TEST(files, outputs_work_where_files_cannot_be_unnamed) {
    static const Fault NO_TMPFILE = {SYS_openat, 2, O_TMPFILE, EOPNOTSUPP};
    write_path_graph();
    run_with(NO_TMPFILE, 0, "misconv path.txt path.mcsr");
    run_with(NO_TMPFILE, 0, "misolve path.txt -o s --checkpoint c");
    run_with(NO_TMPFILE, 3, "misconv c path.mcsr --from metis");
    RUN(0, "mischeck path.mcsr s");
    require_files("c path.mcsr path.txt s");
}

TEST(files, a_refused_ring_gives_one_notice_and_the_same_set) {
    static const Fault NO_RING = {SYS_io_uring_setup, 0, 0, EPERM};
    write_hard_graph(2000);
    RUN(0, "misolve hard.mcsr --work-limit 1e6 --memory 64M -o a");
    const Outcome *run = run_with(NO_RING, 0, "misolve hard.mcsr --work-limit 1e6 --memory 64M -o b --json");
    const char *notice = strstr(run->err, "io_uring");
    REQUIRE(notice && !strstr(notice + 1, "io_uring"));
    require_same(json_text(run, "io"), "sync");
    RUN(0, "cmp a b");
    REQUIRE_CONTAINS(run_with(NO_RING, 4, "misolve hard.mcsr --io uring")->err, "io_uring");
}

static int pipe_ends[2];

static void write_to_pipe(void) {
    dup2(pipe_ends[1], STDOUT_FILENO);
}

TEST(files, a_closed_pipe_is_an_io_error) {
    write_path_graph();
    REQUIRE(pipe2(pipe_ends, O_CLOEXEC) == 0 && close(pipe_ends[0]) == 0);
    const Outcome *run =
        command_wait(command_start(write_to_pipe, "exec misolve path.txt -o - --checkpoint c --tmp-dir ."));
    close(pipe_ends[1]);
    REQUIRE_EQUAL(run->status, 4);
    REQUIRE_CONTAINS(run->err, "standard output: cannot write: Broken pipe");
    RUN(0, "rm misolve-rescued-*");
    require_files("c path.txt");
}

TEST(files, short_writes_lose_nothing) {
    write_hard_graph(2000);
    RUN(0, "misconv hard.mcsr expected --to metis");
    REQUIRE(pipe2(pipe_ends, O_CLOEXEC) == 0 && fcntl(pipe_ends[1], F_SETFL, O_NONBLOCK) == 0);
    REQUIRE(fcntl(pipe_ends[1], F_SETPIPE_SZ, 4096) > 0);
    const pid_t converter = command_start(write_to_pipe, "exec misconv hard.mcsr - --to metis");
    close(pipe_ends[1]);
    static char text[MIB];
    size_t size = 0;
    for (ssize_t got; (got = read(pipe_ends[0], text + size, 1000)) > 0;) size += (size_t)got;
    close(pipe_ends[0]);
    REQUIRE_EQUAL(command_wait(converter)->status, 0);
    write_file("received", text, size);
    RUN(0, "cmp expected received");
}

/* The set comes through a pipe, so that the graph is open, and not yet read, when it is cut. */
TEST(files, a_graph_truncated_while_in_use_is_bad_input) {
    write_hard_graph(20000);
    write_text("out", "earlier");
    const Outcome *run = RUN(
        3,
        "mkfifo set; { truncate -s 5000 hard.mcsr; echo 1; } >set & misolve hard.mcsr --initial set -o out");
    REQUIRE(strstr(run->err, "hard.mcsr") && strstr(run->err, "truncated"));
    require_same(RUN(0, "cat out")->out, "earlier");
}

/* Pages that are mapped already fault when the file shrinks, at a moment that no test can choose. */
TEST(files, a_fault_in_the_mapping_is_bad_input) {
    write_hard_graph(2000);
    const pid_t solver =
        command_start(NULL, "exec misolve hard.mcsr --time-limit 60 --checkpoint c --checkpoint-interval 0");
    await_file("c");
    kill(solver, SIGBUS);
    REQUIRE_CONTAINS(require_status(__FILE__, __LINE__, command_wait(solver), 3)->err,
                     "hard.mcsr: the file was truncated");
}
