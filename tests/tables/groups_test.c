#include "import/outcome.h"
#include "support/command.h"

#include <stdio.h>

TEST(groups, each_is_a_clique) {
    static const Sample SAMPLES[] = {
        {"a,b,c\nc,d,,\ne\nd,c,c\n", "groups a:b,c b:a,c c:a,b,d d:c e", {.format = "groups"}},
        {"3 1 2\n9\n", "groups 1:2,3 2:1,3 3:1,2 9", {.format = "groups"}},
        {"x\ny\nz\nNew York\tLima\n", "groups x y z New York:Lima Lima:New York", {.format = "groups"}},
        {"['a', 'b']\n['c']\n", "groups a:b b:a c", {.format = "groups"}},
        {"member1,member2,member3\na,b,\nc,,\n",
         "groups a:b b:a c | ...line 1 is skipped...",
         {.format = "groups"}},
        {"k1\ta,b\nk2\tc,d\n",
         "3 sample: line 1: the rows seem to start with a group's name...",
         {.format = "groups"}},
        {"item,group\n1,2\n2,1\n3,2\n3,2\n", "memberships 1:3 2 3:1", {.format = "memberships"}},
        {"cluster\tdoc\nx\ta\nx\tb\ny\tc\n", "memberships a:b b:a c", {.format = "memberships"}},
        {"read,lsh\nr1,x\nr2,x\nr3,y\n", "memberships r1:r2 r2:r1 r3", {.format = "memberships"}},
        {"a,NA\nb,NA\nc,\nd,0\ne,0\n",
         "memberships a b c d:e e:d | sample: 3 rows have an empty group...",
         {.format = "memberships"}},
        {"x,9,a\nx,9,b\n", "memberships a:b b:a", {.format = "memberships", .columns = "3,1"}},
        {"item,group\n", "3 sample: the table has only a header...", {.format = "memberships"}},
    };
    require_samples(context, SAMPLES, COUNT_OF(SAMPLES));
}
