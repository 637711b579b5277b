/* Calls the controller through whichever interface it has, behind the ADC and before the delay. */
#include "link.h"

#include <fenv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../compiler/compat/plecs.h"
#include "../../include/spicebench.h"

#define MOST_STATES 1000000

typedef void own_function(sb_link *);
typedef void simuser_step(double, double, double *, double *);
typedef void block_begin(const char *, int, int, int, const char **, int *, char *, void **, int, void *);
typedef void block_step(double, double, double *, double *, int *, char *, void **, int, void *);
typedef void block_end(const char *, void **, int, void *);
typedef void old_block_open(const char *, const char *, int, int, int *, char *);
typedef void old_block_run(double, double, double *, double *, int *, char *);
typedef void old_block_close(const char *);
typedef int dll_main(void *, unsigned, void *);
typedef void plecs_sizes(struct SimulationSizes *);
typedef void plecs_function(struct SimulationState *);

enum moment { START, STEP, END };
enum { PROCESS_DETACH, PROCESS_ATTACH };

static struct {
    double in[CHANNELS], out[CHANNELS], applied[CHANNELS], probes[CHANNELS];
    int has_outputs;
    sb_link link;
    struct { int error; char message[4096]; void *user; } block;
    struct SimulationState plecs;
} controller;

static double parameter(const char *name, double fallback)
{
    for (int i = 0; i < plan->parameter_count; i++)
        if (!strcmp(plan->parameter_names[i], name)) {
            plan->last_read[i] = controller.link.t;
            return plan->parameters[i];
        }
    return fallback;
}

static void stop(const char *reason)
{
    fault("the controller stopped the run: %.900s", reason && *reason ? reason : "it gave no reason");
}

static void hand_over_parameters(int count)
{
    for (int i = 0; i < count; i++)
        plan->last_read[i] = controller.link.t;
}

static void call_block(enum moment moment)
{
    int *error = &controller.block.error;
    char *message = controller.block.message;
    void **user = &controller.block.user;
    if (moment == START) {
        hand_over_parameters(plan->parameter_count);
        ((block_begin *)plan->start)("controller", plan->input_count, plan->output_count,
                                     plan->parameter_count, plan->parameter_texts, error, message, user, 0, NULL);
    } else if (moment == STEP) {
        ((block_step *)plan->step)(controller.link.t, plan->sample_time, controller.in, controller.out, error,
                                   message, user, 0, NULL);
    } else {
        ((block_end *)plan->end)("controller", user, 0, NULL);
    }
    if (*error)
        stop(message);
}

static void call_old_block(enum moment moment)
{
    int *error = &controller.block.error;
    char *message = controller.block.message;
    if (moment == START)
        ((old_block_open *)plan->start)("controller", "", plan->input_count, plan->output_count, error, message);
    else if (moment == STEP)
        ((old_block_run *)plan->step)(controller.link.t, plan->sample_time, controller.in, controller.out, error,
                                      message);
    else
        ((old_block_close *)plan->end)("controller");
    if (*error)
        stop(message);
}

static void size_plecs(void)
{
    struct SimulationSizes sizes = {0};
    ((plecs_sizes *)plan->sizes)(&sizes);
    if (sizes.numInputs != plan->input_count || sizes.numOutputs != plan->output_count
        || sizes.numParameters != plan->parameter_count)
        fault("plecsSetSizes asks for %d inputs, %d outputs and %d parameters, but the case lists %d, %d and %d",
              sizes.numInputs, sizes.numOutputs, sizes.numParameters, plan->input_count, plan->output_count,
              plan->parameter_count);
    if (sizes.numStates < 0 || sizes.numStates > MOST_STATES)
        fault("plecsSetSizes asks for %d states; the limit is %d", sizes.numStates, MOST_STATES);
    controller.plecs.inputs = controller.in;
    controller.plecs.outputs = controller.out;
    controller.plecs.states = calloc(sizes.numStates + 1, sizeof(double));
    controller.plecs.parameters = plan->parameters;
}

static void call_plecs(void *function)
{
    controller.plecs.time = controller.link.t;
    hand_over_parameters(plan->parameter_count);
    ((plecs_function *)function)(&controller.plecs);
    if (controller.plecs.errorMessage)
        stop(controller.plecs.errorMessage);
}

static void call(enum moment moment)
{
    void *function = moment == START ? plan->start : moment == STEP ? plan->step : plan->end;
    plan->progress->calls++;
    plan->progress->inside = 1;
    if (moment == START && plan->dll_main)
        ((dll_main *)plan->dll_main)(NULL, PROCESS_ATTACH, NULL);
    if (moment == START && plan->interface == PLECS)
        size_plecs();
    switch (function ? plan->interface : NO_CONTROLLER) {
    case OWN: ((own_function *)function)(&controller.link); break;
    case SIMUSER:
        ((simuser_step *)function)(controller.link.t, plan->sample_time, controller.in, controller.out);
        break;
    case C_BLOCK: call_block(moment); break;
    case OLD_C_BLOCK: call_old_block(moment); break;
    case PLECS: call_plecs(function); break;
    }
    if (moment == STEP && plan->read_probes)
        ((void (*)(double *))plan->read_probes)(controller.probes);
    if (moment == END && plan->dll_main)
        ((dll_main *)plan->dll_main)(NULL, PROCESS_DETACH, NULL);
    plan->progress->inside = 0;
}

void controller_open(void)
{
    free(controller.plecs.states);
    memset(&controller, 0, sizeof controller);
    controller.link = (sb_link){
        0, plan->sample_time, controller.in, controller.out, plan->input_count, plan->output_count, parameter, stop,
    };
    /* The C library outlives the controller, so undo what an earlier one may have left in it. */
    srand(1);
    srand48(1);
    fesetenv(FE_DFL_ENV);
    call(START);
}

static double read_input(const struct input *input, const double *row)
{
    if (input->column < 0)
        plan->last_read[input->parameter] = controller.link.t;
    double value = input->column < 0 ? plan->parameters[input->parameter] : row[input->column];
    if (input->step == 0)
        return value;
    double code = fmin(fmax(round((value - input->lowest) / input->step), 0), input->top_code);
    return input->counts ? code : input->lowest + code * input->step;
}

static void apply_outputs(void)
{
    memcpy(controller.applied, controller.out, plan->output_count * sizeof(double));
    controller.has_outputs = 1;
}

void controller_sample(double time, const double *row)
{
    controller.link.t = time;
    for (int i = 0; i < plan->input_count; i++)
        controller.in[i] = read_input(&plan->inputs[i], row);
    if (plan->delay && plan->samples > 0)
        apply_outputs();
    call(STEP);
    for (int i = 0; i < plan->output_count; i++)
        if (plan->outputs[i] && !isfinite(controller.out[i]))
            fault("the controller returned %s for %s (out[%d])", isnan(controller.out[i]) ? "NaN" : "infinity",
                  plan->outputs[i], i);
    if (!plan->delay)
        apply_outputs();
    for (int i = 0; i < plan->probe_count; i++)
        if (plan->probe_outputs[i] >= 0)
            controller.probes[i] = controller.out[plan->probe_outputs[i]];
}

void controller_finish(void)
{
    call(END);
}

/* Without a controller, the parameters are the outputs: a firing angle that events may change. */
const double *controller_outputs(void)
{
    if (plan->interface == NO_CONTROLLER)
        return plan->parameters;
    return controller.has_outputs ? controller.applied : NULL;
}

const double *controller_probes(void)
{
    return controller.probes;
}
