/* ngspice's callbacks, and the clock: one breakpoint at a time, at the next sample, edge or period. */
#include "link.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define AFTER_FIRING 0.05 /* In longest steps. */

/* As in ngspice's sharedspice.h. */
struct value { char *name; double real, imaginary; bool is_scale, is_complex; };
struct values { int count, index; struct value **each; };
struct vector { int number; char *name; };
struct vectors { char *name, *title, *date, *type; int count; struct vector **each; };

struct plan *plan;

static struct {
    int *places; /* Of the plan's vectors among ngspice's. */
    double *row, *previous;
    const char *source_names[CHANNELS]; /* ngspice's own pointers, to save comparing text. */
    double due, crossing;
    long period;
    int change;
    enum change_of_gates change_of_gates; /* At the last point. */
    bool started, sampled;
} run;

void fault(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(plan->progress->fault, sizeof plan->progress->fault, format, arguments);
    va_end(arguments);
    fflush(stdout);
    _exit(1);
}

void link_open(struct plan *given)
{
    plan = given;
    static char line[BUFSIZ];
    setvbuf(stdout, line, _IOLBF, sizeof line); /* So that a controller's last words survive its crash. */
    record_open();
    memset(&run, 0, sizeof run);
    run.places = calloc(plan->vector_count, sizeof(int));
    run.row = calloc(plan->rows.width, sizeof(double));
    run.previous = calloc(plan->rows.width, sizeof(double));
    gates_open();
    valves_search_anew();
    steps_after_breakpoint(false);
    controller_open();
}

void link_finish(void)
{
    controller_finish();
}

void link_close(void)
{
    free(run.places);
    free(run.row);
    free(run.previous);
    free(plan->rows.values);
    free(plan->edges.values);
    fflush(NULL);
    plan = NULL;
}

/* ngspice calls a node `p` or, if its name is a number, `V(1)`. */
static bool same_vector(const char *theirs, const char *ours)
{
    size_t length = strlen(ours);
    return !strcasecmp(theirs, ours)
        || (!strncasecmp(theirs, "v(", 2) && !strncasecmp(theirs + 2, ours, length) && theirs[length + 2] == ')');
}

int link_vectors(void *given, int id, void *user)
{
    const struct vectors *vectors = given;
    for (int ours = 0; plan && ours < plan->vector_count; ours++) {
        int theirs = 0;
        while (theirs < vectors->count && !same_vector(vectors->each[theirs]->name, plan->vectors[ours]))
            theirs++;
        if (theirs == vectors->count)
            fault("the deck has no vector %s", plan->vectors[ours]);
        run.places[ours] = theirs;
    }
    return 0;
}

/* Runs on every Newton iteration, also of steps that are then rejected, so it only reads. */
int link_source(double *value, double time, char *name, int id, void *user)
{
    for (int gate = 0; gate < plan->gate_count; gate++)
        if (run.source_names[gate] == name) {
            *value = gate_levels[gate];
            return 0;
        }
    for (int gate = 0; gate < plan->gate_count; gate++)
        if (!strcasecmp(plan->gates[gate].source, name)) {
            run.source_names[gate] = name;
            *value = gate_levels[gate];
            return 0;
        }
    fault("the deck's external source %s is not registered as a gate", name);
}

static void evaluate(const struct values *values, double *row)
{
    memset(row, 0, (1 + plan->signal_count) * sizeof(double));
    for (const struct term *term = plan->terms; term < plan->terms + plan->term_count; term++)
        row[term->column] += term->weight * values->each[run.places[term->vector]]->real;
    double *held = row + 1 + plan->signal_count;
    memcpy(held, gate_levels, plan->gate_count * sizeof(double));
    memcpy(held + plan->gate_count, controller_probes(), plan->probe_count * sizeof(double));
}

/* ngspice has no point just after an edge. The next one, moved back, keeps the jump upright. */
static void record_jump(void)
{
    for (int column = 1; column < plan->rows.width; column++)
        if (column > plan->signal_count || (run.change_of_gates && !plan->continuous[column - 1]))
            run.previous[column] = run.row[column];
    record_row(run.previous);
}

static double next_sample(void)
{
    double time = plan->samples * plan->sample_time;
    return plan->sample_time > 0 && time < plan->duration - plan->tolerance ? time : INFINITY;
}

/* Returns the time, or infinity if the run ends first. */
static double stop_at(double time)
{
    if (time >= plan->duration - plan->tolerance)
        return INFINITY;
    ((bool (*)(double))plan->set_breakpoint)(time);
    return time;
}

static bool any_gate_follows(int drive)
{
    for (int i = 0; i < plan->gate_count; i++)
        if (plan->gates[i].drive == drive)
            return true;
    return false;
}

/* Does all that is due now, and asks ngspice to stop at whatever is due next. */
static void act(double time)
{
    double now = time + plan->tolerance, next = INFINITY;
    for (; run.change < plan->change_count && plan->changes[run.change].time <= now; run.change++)
        plan->parameters[plan->changes[run.change].parameter] = plan->changes[run.change].value;
    if (next_sample() <= now) {
        if (plan->samples > 0 && time > next_sample() + plan->tolerance)
            fault("ngspice stepped over sample %ld", plan->samples);
        controller_sample(next_sample(), run.row);
        plan->samples++;
        run.sampled = plan->probe_count > 0;
    }
    run.change_of_gates = gates_update(time, controller_outputs(), &next);
    if (run.change_of_gates == SWITCHED)
        valves_search_anew();
    while (run.period * plan->period <= now)
        run.period++;
    run.due = fmin(fmin(next, next_sample()), run.period * plan->period);
    if (run.change < plan->change_count)
        run.due = fmin(run.due, plan->changes[run.change].time);
    run.due = stop_at(run.due);
    /* Short steps find the peak at a firing, and keep the mending of glitches to a sliver after it. */
    double soon = time + AFTER_FIRING * plan->max_step;
    if (run.change_of_gates && plan->valve_count && any_gate_follows(ANGLE) && soon < run.due - 2 * plan->tolerance)
        stop_at(soon);
}

/* Asks ngspice to stop where a valve is about to switch by itself, unless something else is due first. */
static void watch_valves(void)
{
    double crossing = valves_next_crossing(run.previous, run.row, run.due - 2 * plan->tolerance);
    if (isfinite(crossing)) {
        run.crossing = crossing;
        stop_at(crossing);
    }
}

static bool may_resume(bool valve_switches)
{
    switch (plan->resumption) {
    case AFTER_EDGES: return !gates_leave_a_leg_open();
    case AFTER_SAMPLES: return !valve_switches && run.change_of_gates != SWITCHED;
    default: return false;
    }
}

/* Runs once for each accepted point. */
int link_point(void *values, int count, int id, void *user)
{
    if (!plan)
        return 0;
    evaluate(values, run.row);
    double time = plan->progress->time = run.row[0];
    if (!run.started) /* With `uic` there is no point at 0: the first, a moment later, stands for it. */
        run.row[0] = 0;
    if (run.change_of_gates || run.sampled)
        record_jump();
    record_row(run.row);
    bool due = time >= run.due - plan->tolerance, crossing = fabs(time - run.crossing) <= plan->tolerance;
    if (run.started && time >= run.crossing - plan->tolerance)
        watch_valves();
    memcpy(run.previous, run.row, plan->rows.width * sizeof(double));
    run.started = true;
    run.change_of_gates = UNCHANGED;
    run.sampled = false;
    if (due)
        act(time);
    if (due || crossing)
        steps_after_breakpoint(may_resume(crossing));
    return 0;
}
