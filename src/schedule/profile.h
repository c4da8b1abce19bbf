/* What is measured about a graph to tell which methods suit it. */
#pragma once

#include <stdbool.h>

typedef struct {
    double locality;    /* the share of a typical list that stays within a window or a ball around it */
    double mean_degree; /* the density */
    double skew;        /* the largest degree over the mean */
    double reduced;     /* the share of the vertices that exact rules have settled */
    bool has_uneven_degrees;
} Profile;
