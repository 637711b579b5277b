/* What the parts of the native runtime share. One run is open at a time. */
#ifndef LINK_H
#define LINK_H

#include <stdbool.h>

#include "plan.h"

#define CHANNELS 256 /* More than a case may list, so that a controller's spare outputs do no harm. */

extern struct plan *plan;

/* Leaves the cause in the progress record and ends the process: ngspice cannot be stopped from a callback. */
_Noreturn void fault(const char *format, ...) __attribute__((format(printf, 1, 2)));

void controller_open(void);
void controller_sample(double time, const double *row);
void controller_finish(void);
const double *controller_outputs(void); /* Those in effect; NULL before there are any. */
const double *controller_probes(void);

/* ADJUSTED: only analogue sources have changed. */
enum change_of_gates { UNCHANGED, ADJUSTED, SWITCHED };

extern double gate_levels[CHANNELS];
void gates_open(void);
enum change_of_gates gates_update(double time, const double *outputs, double *next);
bool gates_leave_a_leg_open(void);

/* Either goes back to the step that was in use before the breakpoint, or lets ngspice find one anew. */
void steps_after_breakpoint(bool resume);

void valves_search_anew(void);
double valves_next_crossing(const double *previous, const double *row, double limit);

void record_open(void);
void record_row(const double *row);
void record_edge(double time, int gate, double level);

#endif
