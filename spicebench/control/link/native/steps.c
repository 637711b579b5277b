/* Spares ngspice its run-up after a breakpoint.
 *
 * Left alone, it takes a tenth of a step by Euler's rule and then doubles: four points or more for each
 * sample or edge. Here the first step is shorter still, and the second is whole. Gear's second-order rule
 * over such a pair is the trapezoidal rule, from the slope just after the edge.
 */
#include "link.h"

#include <float.h>
#include <math.h>

/* In longest steps. The pair's error goes with the product of its lengths and the change of slope in it. So
 * after an edge the first is all but nothing; among valves, a step that short would leave too few digits. */
#define SHORT_STEP (plan->resumption == AFTER_EDGES ? 3e-4 : 1e-2)
#define DOUBLED 1.99 /* ngspice at most doubles a step, and does so unless its error forbids it. */

enum place { BEFORE_STEP, AFTER_STEP };

static struct {
    bool resuming;
    double stride; /* The step that the circuit's error last allowed. */
} steps;

void steps_after_breakpoint(bool resume)
{
    steps.resuming = resume;
    if (!resume)
        steps.stride = 0;
}

/* With this callback in place ngspice aims just short of the end, and some versions then fail to reach it. */
static void land_on_end(double time, double *step)
{
    double rest = plan->duration * (1 - 8 * DBL_EPSILON) - time;
    if (rest > 0 && *step > rest - plan->tolerance)
        *step = rest;
}

/* A step is only lengthened after the last one, so that ngspice still cuts it at its next breakpoint. */
int link_step(double time, double *step, double last_step, int rejected, int id, int place, void *user)
{
    if (place == BEFORE_STEP) {
        if (steps.resuming)
            *step = fmin(*step, SHORT_STEP * plan->max_step);
        land_on_end(time, step);
        return 0;
    }
    bool unhindered = !rejected && *step >= DOUBLED * last_step;
    steps.stride = unhindered ? fmax(steps.stride, *step) : *step;
    if (steps.resuming && unhindered)
        *step = plan->resumption == AFTER_EDGES ? plan->max_step : steps.stride;
    steps.resuming = false;
    return 0;
}
