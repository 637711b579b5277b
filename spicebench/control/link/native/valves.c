/* Finds where a valve switches by itself, which ngspice would otherwise pass somewhere within a step.
 *
 * Its current runs to zero before it turns off, and its voltage to the forward drop before it turns on.
 */
#include "link.h"

#include <math.h>
#include <string.h>

#define RESOLUTION 0.01 /* In longest steps, as is the pause. */
#define PAUSE 3.0
#define MOST_TRIES 6 /* Before that pause, so that rounding noise cannot hold the run to tiny steps. */

static struct { double since; int tries; } searches[CHANNELS];

void valves_search_anew(void)
{
    memset(searches, 0, sizeof searches);
}

/* When to stop for the next crossing, on the line through these two rows; infinity if not before `limit`. */
double valves_next_crossing(const double *previous, const double *row, double limit)
{
    double time = row[0], nearest = limit;
    int first = -1;
    for (int i = 0; i < plan->valve_count && i < CHANNELS; i++) {
        const struct valve *valve = &plan->valves[i];
        int conducts = row[valve->current] > plan->leakage, column = conducts ? valve->current : valve->voltage;
        if (column < 0)
            continue;
        double left = row[column] - (conducts ? 0 : plan->valve_drop);
        double ahead = left / (previous[column] - row[column]) * (time - previous[0]);
        if (!(ahead > 0 && ahead < 1.5 * plan->max_step))
            continue;
        if (time > searches[i].since + PAUSE * plan->max_step)
            searches[i].since = time, searches[i].tries = 0;
        double gap = RESOLUTION * plan->max_step; /* Stop just short of it, and then just past it. */
        double stop = time + fmax(ahead - gap / 2, gap);
        if (searches[i].tries < MOST_TRIES && stop < nearest)
            nearest = stop, first = i;
    }
    if (first < 0)
        return INFINITY;
    searches[first].tries++; /* Only this one: a false alarm must not use up the tries of a real crossing. */
    return nearest;
}
