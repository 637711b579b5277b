/* Keeps what is needed of a run, in bounded memory: ngspice itself keeps nothing. */
#include "link.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BYTES 400e6
#define PI 3.14159265358979323846

static long slot;
static bool dropping; /* The run is too long to keep whole, so its course goes into the slots. */

void record_open(void)
{
    slot = 0;
    dropping = false;
    plan->rows = (struct table){.width = 1 + plan->signal_count + plan->gate_count + plan->probe_count};
    plan->edges = (struct table){.width = 3};
}

static void append(struct table *table, const double *row)
{
    size_t size = table->width * sizeof(double);
    if (table->rows == table->capacity) {
        table->capacity += table->capacity / 2 + 4096;
        if (table->capacity * size > MOST_BYTES || !(table->values = realloc(table->values, table->capacity * size)))
            fault("the periods to measure hold too many points (%ld); sample or switch more slowly", table->rows);
    }
    memcpy(table->values + table->rows++ * table->width, row, size);
}

/* Adds the straight line from a to b to the sums of its period. */
static void add_to_period(const double *a, const double *b)
{
    long period = (long)((a[0] + b[0]) / 2 / plan->period);
    if (b[0] <= a[0] || period >= plan->period_count)
        return;
    double share = (b[0] - a[0]) / plan->period;
    double angle = PI * (a[0] + b[0]) / plan->period, sine = sin(angle), cosine = cos(angle);
    for (long i = 1, cell = period * plan->signal_count; i <= plan->signal_count; i++, cell++) {
        double x = a[i], y = b[i], area = share * (x + y) / 2;
        plan->means[cell] += area;
        plan->sines[cell] += area * sine;
        plan->cosines[cell] += area * cosine;
        plan->squares[cell] += share * (x * x + x * y + y * y) / 3;
    }
}

static void add_to_slots(const double *a, const double *b)
{
    if (b[0] <= a[0])
        return;
    double length = plan->duration / plan->slot_count;
    for (double from = a[0]; slot < plan->slot_count; slot++) {
        double to = fmin(b[0], (slot + 1) * length);
        double share = (to - from) / length, middle = ((from + to) / 2 - a[0]) / (b[0] - a[0]);
        double *sums = plan->slots + slot * plan->rows.width;
        for (int i = 0; i < plan->rows.width; i++)
            sums[i] += share * (a[i] + middle * (b[i] - a[i]));
        if (to == b[0])
            return;
        from = to;
    }
}

static double *kept_row(long index)
{
    return plan->rows.values + index * plan->rows.width;
}

void record_row(const double *row)
{
    struct table *rows = &plan->rows;
    bool droppable = row[0] <= plan->keep_from;
    if (!dropping && droppable && rows->rows >= plan->row_limit) {
        dropping = true;
        for (long i = 1; i < rows->rows; i++)
            add_to_slots(kept_row(i - 1), kept_row(i));
    }
    if (rows->rows) {
        add_to_period(kept_row(rows->rows - 1), row);
        if (dropping)
            add_to_slots(kept_row(rows->rows - 1), row);
    }
    if (dropping && droppable)
        rows->rows = 0;
    append(rows, row);
}

void record_edge(double time, int gate, double level)
{
    if (plan->edges.rows < plan->edge_limit)
        append(&plan->edges, (double[]){time, gate, level});
}
