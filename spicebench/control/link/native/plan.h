/* What Python and the native runtime share. cffi reads this file too, so it holds no directives. */

enum drive { IDLE, LEVEL, DUTY, ANGLE, ANALOGUE };
enum interface { NO_CONTROLLER, OWN, SIMUSER, C_BLOCK, OLD_C_BLOCK, PLECS };
/* Where a whole step follows a breakpoint: nowhere, at a sample that switches no gate, or at all of them. */
enum resumption { NEVER, AFTER_SAMPLES, AFTER_EDGES };

/* A signal is a weighted sum of ngspice's vectors. */
struct term {
    int column, vector;
    double weight;
};

struct input {
    int column;    /* Of the signal; -1 for a parameter. */
    int parameter;
    double lowest, step, top_code; /* The ADC; a step of 0 means none. */
    int counts;
};

struct gate {
    const char *name, *source;
    int drive, output, inverted;
    int partner; /* The other switch of its leg, or -1. */
    /* A thyristor, in degrees: it fires `offset + gain * alpha` after `natural`, and is held for `width`,
     * but no longer than until `last` after `natural`. */
    double natural, offset, gain, width, last;
};

/* The columns of a diode or thyristor. With a voltage of -1, only its turn-off is looked for. */
struct valve {
    int current, voltage;
};

/* A controller's parameter takes a new value. */
struct change {
    double time;
    int parameter;
    double value;
};

/* A growing table of doubles, owned by the runtime. */
struct table {
    double *values;
    long rows, capacity;
    int width;
};

/* Mapped from a file, so that the parent can read it during the run and after a crash. */
struct progress {
    double time;
    double calls;   /* Into the controller, so far. */
    double inside;  /* 1 during such a call. */
    char fault[1000];
};

struct plan {
    double duration, period, max_step, tolerance;
    double sample_time, carrier_period, dead_time;
    int delay, resumption;

    int interface;
    void *start, *step, *end, *sizes, *read_probes, *dll_main;

    int vector_count, term_count, input_count, output_count, gate_count, probe_count;
    int parameter_count, change_count;
    const char **vectors;
    struct term *terms;
    struct input *inputs;
    const char **outputs;
    struct gate *gates;
    int *probe_outputs; /* For each probe, its place in out[]; -1 for a variable. */
    const char **parameter_names, **parameter_texts;
    double *parameters;
    double *last_read; /* When the controller last had each parameter; -1 for never. */
    struct change *changes;

    /* A row is the time, the circuit's signals, the gates and the probes. */
    int signal_count;
    int *continuous; /* For each signal, whether it cannot jump. */
    int valve_count;
    struct valve *valves;
    double valve_drop, leakage; /* A valve blocks up to this voltage, and with up to this current. */
    double keep_from; /* Rows before this time are dropped once there are `row_limit` of them. */
    long row_limit, slot_count, period_count, edge_limit;
    double *slots;           /* The mean of each column in equal parts of the run, once rows are dropped. */
    double *means, *squares; /* Of each signal in each period. */
    double *sines, *cosines; /* Likewise, of its product with the fundamental. */
    struct table rows, edges;
    long samples;

    struct progress *progress;
    void *set_breakpoint;
};

void link_open(struct plan *plan);
void link_finish(void);
void link_close(void);

/* ngspice's callbacks. */
int link_vectors(void *vectors, int id, void *user);
int link_point(void *values, int count, int id, void *user);
int link_source(double *value, double time, char *name, int id, void *user);
int link_step(double time, double *step, double last_step, int rejected, int id, int place, void *user);
