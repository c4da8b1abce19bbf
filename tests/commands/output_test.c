/* Outputs that are not plain, replaceable files. */
#include "commands/fixtures.h"

#include <signal.h>
#include <unistd.h>

#define PATH_SET "10\n30\n50\n"

TEST(output, a_descriptor_is_written_where_it_stands) {
    static const char *const NAMES[] = {"/dev/fd/5", "/proc/self/fd/5", "link", "/proc/$$/fd/5"};
    write_path_graph();
    RUN(0, "ln -s /dev/fd/5 link");
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        require_same(
            RUN(0, "echo earlier >log; exec 5>>log; misolve path.txt -o %s >/dev/null; cat log", NAMES[i])
                ->out,
            "earlier\n" PATH_SET);
    require_same(RUN(0, "exec 5>log 6<log; rm log; misolve path.txt -o /dev/fd/5 >/dev/null; cat <&6")->out,
                 PATH_SET);
    require_files("link path.txt");
}

TEST(output, a_descriptor_that_cannot_be_written_is_refused_first) {
    write_text("kept", "");
    REQUIRE_CONTAINS(RUN(4, "misolve absent -o /dev/fd/5 5<kept")->err, "/dev/fd/5: cannot open for writing");
    REQUIRE_CONTAINS(RUN(4, "misolve absent -o /dev/fd/9 9>&-")->err, "/dev/fd/9: cannot open for writing");
    REQUIRE_CONTAINS(RUN(4, "misolve absent -o - >&-")->err, "standard output: cannot open for writing");
    REQUIRE_CONTAINS(RUN(0, "(ulimit -f 0; misolve absent -o s 2>&1) | cat")->out, "File too large");
}

TEST(output, a_bind_mount_is_overwritten) {
#define MOUNTED "unshare -rm sh -c 'mount --bind real mounted && %s'"
    write_path_graph();
    RUN(0, "seq 1000 >real; touch mounted");
    if (run_command(MOUNTED, "true")->status != 0) {
        test_skip("there is no private mount namespace");
        return;
    }
    RUN(0, MOUNTED, "misolve path.txt -o mounted");
    require_same(RUN(0, "cat real")->out, PATH_SET);
    RUN(0, MOUNTED " && mischeck real", "misconv path.txt mounted");
    require_files("mounted path.txt real");
}

static bool is_root(void) {
    if (geteuid() != 0) test_skip("only root can act for two users");
    return geteuid() == 0;
}

TEST(output, a_file_that_may_be_written_but_not_replaced_is_overwritten) {
    if (!is_root()) return;
    write_path_graph();
    RUN(0, "cp \"$BUILD/bin/misolve\" . && chmod 755 . && mkdir -m 1777 sticky && mkdir -m 755 closed && "
           "seq 99 | tee sticky/s >closed/s && chmod 666 */s");
    RUN(0, "for s in */s; do TMPDIR=sticky setpriv --reuid 65534 --regid 65534 --clear-groups "
           "./misolve path.txt -o $s || exit; done");
    require_same(RUN(0, "cat */s; ls -A sticky")->out, PATH_SET PATH_SET "s\n");
}

TEST(output, a_replaced_file_keeps_its_owner_and_group) {
    if (!is_root()) return;
    write_path_graph();
    RUN(0, "touch s && chown 123:456 s && misolve path.txt -o s");
    require_same(RUN(0, "stat -c %%u:%%g s; cat s")->out, "123:456\n" PATH_SET);
}

TEST(output, a_fifo_waits_for_its_reader) {
    write_path_graph();
    require_same(RUN(0, "mkfifo f; misolve path.txt -o f --checkpoint c >/dev/null & "
                        "until [ -e c ]; do sleep 0.01; done; cat f; wait $!")
                     ->out,
                 PATH_SET);
}

TEST(output, a_stop_ends_the_wait_for_a_reader_who_has_stalled) {
    write_hard_graph(20000);
    RUN(128 + SIGTERM,
        "mkfifo f; misconv hard.mcsr - --to metis >f & exec 5<f; head -c 1 <&5; kill $!; wait $!");
}

TEST(output, a_stop_ends_the_wait_for_a_fifo_and_the_set_is_kept) {
    write_path_graph();
    const pid_t solver =
        command_start(NULL, "mkfifo f; exec misolve path.txt -o f --checkpoint c --tmp-dir .");
    await_file("c");
    kill(solver, SIGTERM);
    REQUIRE_CONTAINS(
        require_status(__FILE__, __LINE__, command_wait(solver), 4)->err,
        "f: cannot write: nobody reads it, and the run was stopped; the set is kept in ./misolve-");
    require_same(RUN(0, "cat misolve-rescued-*.set")->out, PATH_SET);
}

TEST(output, a_set_is_kept_elsewhere_if_its_folder_vanishes) {
    write_path_graph();
    const Outcome *run = RUN(4, "mkdir gone spare; mkfifo start; { rmdir gone; echo 10; } >start & "
                                "TMPDIR=spare misolve path.txt --initial start -o gone/s --json");
    REQUIRE_CONTAINS(run->err, "gone/s: cannot create: No such file or directory; the set is kept in spare/");
    require_same(RUN(0, "cat %s", json_text(run, "rescued_to"))->out, PATH_SET);
}
