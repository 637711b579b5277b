/* From the controller's outputs to gate levels: the carrier, the firing circuit and the dead time. */
#include "link.h"

#include <math.h>
#include <string.h>

#define SHORTEST_PULSE 0.5 /* Degrees: a thyristor fired at the very end of its range still gets a pulse. */

double gate_levels[CHANNELS];

static struct memory {
    bool wanted, armed;
    double wanted_since;
    double cycle, pulse_end; /* The cycle in which a thyristor fires next, and the end of its last pulse. */
} memories[CHANNELS];

void gates_open(void)
{
    memset(gate_levels, 0, sizeof gate_levels);
    memset(memories, 0, sizeof memories);
}

static void expect(double *next, double time)
{
    *next = fmin(*next, time);
}

/* A triangle that peaks at the start of each period, so the pulse is centred in it. */
static bool modulate(double duty, double now, double *next)
{
    if (duty <= 0 || duty >= 1)
        return duty >= 1;
    double period = plan->carrier_period;
    for (double cycle = floor(now / period);; cycle++) {
        double rise = (cycle + (1 - duty) / 2) * period, fall = (cycle + (1 + duty) / 2) * period;
        if (now < fall) {
            expect(next, now < rise ? rise : fall);
            return now >= rise;
        }
    }
}

/* Fires once a cycle, when the thyristor's own phase reaches alpha: at once, if alpha has moved behind it. */
static bool fire(const struct gate *gate, struct memory *memory, double alpha, double now, double *next)
{
    double degree = plan->period / 360;
    alpha = gate->offset + gate->gain * fmin(fmax(alpha, 0), 180);
    if (!memory->armed) { /* Take up a pulse that would already be under way. */
        double end = gate->natural + fmin(alpha + gate->width, gate->last);
        memory->cycle = floor((now / degree - fmax(end, gate->natural + alpha)) / 360) + 1;
        memory->armed = true;
    }
    double origin = memory->cycle * 360 + gate->natural;
    if (now >= (origin + alpha) * degree) {
        double start = memory->pulse_end > 0 ? fmax(alpha, now / degree - origin) : alpha;
        double end = fmax(fmin(start + gate->width, gate->last), start + fmin(gate->width, SHORTEST_PULSE));
        memory->pulse_end = (origin + end) * degree;
        memory->cycle++;
        origin += 360;
    }
    expect(next, (origin + alpha) * degree);
    if (now < memory->pulse_end)
        expect(next, memory->pulse_end);
    return now < memory->pulse_end;
}

static bool wanted(const struct gate *gate, struct memory *memory, double output, double now, double *next)
{
    switch (gate->drive) {
    case LEVEL: return (output > 0.5) != gate->inverted;
    case DUTY: return modulate(output, now, next) != gate->inverted;
    case ANGLE: return fire(gate, memory, output, now, next);
    default: return false;
    }
}

static double level(const struct gate *gate, struct memory *memory, double output, double time, double *next)
{
    if (gate->drive == ANALOGUE)
        return output;
    double now = time + plan->tolerance;
    bool was_wanted = memory->wanted;
    memory->wanted = wanted(gate, memory, output, now, next);
    if (memory->wanted && !was_wanted)
        memory->wanted_since = time;
    if (memory->wanted && gate->partner >= 0 && now < memory->wanted_since + plan->dead_time) {
        expect(next, memory->wanted_since + plan->dead_time);
        return 0;
    }
    return memory->wanted;
}

/* Also brings `next` forward to the next edge. */
enum change_of_gates gates_update(double time, const double *outputs, double *next)
{
    enum change_of_gates change = UNCHANGED;
    for (int i = 0; outputs && i < plan->gate_count; i++) {
        const struct gate *gate = &plan->gates[i];
        double value = gate->drive == IDLE ? 0 : level(gate, &memories[i], outputs[gate->output], time, next);
        if (value != gate_levels[i]) {
            gate_levels[i] = value;
            record_edge(time, i, value);
            change = gate->drive == ANALOGUE && change != SWITCHED ? ADJUSTED : SWITCHED;
        }
    }
    for (int i = 0; change == SWITCHED && i < plan->gate_count; i++) {
        int partner = plan->gates[i].partner;
        if (partner > i && gate_levels[i] && gate_levels[partner])
            fault("the controller shorted a leg (shoot-through): %s and %s are both on", plan->gates[i].name,
                  plan->gates[partner].name);
    }
    return change;
}

/* Only its diodes then conduct, and they may stop at any moment. */
bool gates_leave_a_leg_open(void)
{
    for (int i = 0; i < plan->gate_count; i++)
        if (plan->gates[i].partner > i && !gate_levels[i] && !gate_levels[plan->gates[i].partner])
            return true;
    return false;
}
