/* What is installed, and the examples built against it. */
#include "commands/fixtures.h"

/* The flags of the make that runs the tests are not passed on: everything is built already. */
#define MAKE "env -u MAKEFLAGS make -s -C \"$SOURCE\" -o all BUILD=\"$BUILD\" "

static bool can_link_plainly(void) {
#ifdef SANITIZED_BUILD
    test_skip("a plain program cannot load a sanitized library");
    return false;
#else
    return true;
#endif
}

TEST(install, the_libraries_show_only_the_public_functions) {
    RUN(0, "grep -o '\\<mis_[a-z_]*(' \"$SOURCE/include/misolve.h\" | tr -d '(' | sort -u >declared");
    RUN(0, "nm -gj --defined-only \"$BUILD/lib/libmisolve.a\" | grep -v -e '^$' -e '[:.]' | sort | diff - "
           "declared");
    RUN(0, "nm -Dj --defined-only \"$BUILD/lib/libmisolve.so\" | grep -v '[.]' | sort | diff - declared");
    RUN(1, "nm -Dju \"$BUILD/lib/libmisolve.so\" | grep -E "
           "'^(exit|puts|printf|perror|std(out|err)|signal|sigaction)@'");
}

TEST(install, the_examples_run_against_an_installed_tree) {
    if (!can_link_plainly()) return;
    write_path_graph();
    RUN(0, MAKE "install DESTDIR=\"$PWD/root\" PREFIX=/opt/m");
    write_text("env", "prefix=$PWD/root/opt/m examples=$PWD/root/opt/m/share/doc/misolve/examples\n"
                      "export PKG_CONFIG_PATH=$prefix/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$PWD/root\n"
                      "export LD_LIBRARY_PATH=$prefix/lib\n");
    REQUIRE_CONTAINS(
        RUN(0, ". ./env; cc -std=c99 $examples/solve.c $(pkg-config --cflags --libs misolve) && ./a.out")
            ->out,
        "size 4, ");
    REQUIRE_CONTAINS(RUN(0, ". ./env; python3 $examples/solve.py path.txt seed=2")->out,
                     "size 3, bound 3, first members [0, 2, 4]");
    REQUIRE_CONTAINS(RUN(1, ". ./env; python3 $examples/solve.py absent")->err, "absent: cannot open");
    REQUIRE_CONTAINS(RUN(0, ". ./env; rm $prefix/lib/*.so*; cc $examples/solve.c $(pkg-config --static "
                            "--cflags --libs misolve) && ./a.out path.txt")
                         ->out,
                     "vertices: 0 2 4");
    RUN(0, "root/opt/m/bin/misolve path.txt && test -s root/opt/m/share/man/man1/mischeck.1");

    RUN(0, MAKE "install DESTDIR=\"$PWD/root\" PREFIX=/opt/m && " MAKE
                "uninstall DESTDIR=\"$PWD/root\" PREFIX=/opt/m");
    require_same(RUN(0, "find root ! -type d")->out, "");
}

TEST(install, the_demos_generator_gives_the_vertices_asked_for) {
    const Outcome *run =
        RUN(0, "\"$BUILD/generate\" 5000 >a && \"$BUILD/generate\" 5000 1 | cmp - a && mischeck a --json");
    REQUIRE(json_integer(run, "vertices") == 5000 && json_integer(run, "self_loops") == 0);
    RUN(1, "\"$BUILD/generate\" 5000 2 | cmp - a");
    RUN(2, "\"$BUILD/generate\" many");
}

TEST(install, only_archives_need_libarchive) {
    write_path_graph();
    RUN(0, "tar cf path.tar path.txt && gzip -k path.txt && mkdir broken");
    RUN(0, "touch broken/\"$(grep -aom1 'libarchive[.]so[.0-9]*' \"$BUILD/bin/misolve\" | head -1)\"");
    REQUIRE(json_integer(RUN(0, "LD_LIBRARY_PATH=broken misolve path.txt.gz --json"), "size") == 3);
    REQUIRE_CONTAINS(RUN(4, "LD_LIBRARY_PATH=broken misolve path.tar")->err,
                     "path.tar: a tar file needs libarchive, which cannot be loaded");
    REQUIRE(json_integer(RUN(0, "misolve path.tar --json"), "size") == 3);
}
