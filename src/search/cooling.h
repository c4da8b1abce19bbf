/* Cooling schedules. Temperatures are in units of a typical vertex's weight: a move that loses d is made
 * exp(-d / temperature) times as often as one that loses nothing. */
#pragma once

typedef struct {
    double hot, cold;
} Cooling;

/* With `progress` from 0 to 1. The inverse rises evenly, so the rate of losing moves falls geometrically. */
static inline double cooling_temperature(Cooling cooling, double progress) {
    return 1 / ((1 - progress) / cooling.hot + progress / cooling.cold);
}
