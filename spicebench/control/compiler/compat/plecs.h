/* The two structures of the PLECS DLL interface. Stands in for DllHeader.h where that is not at hand. */
#ifndef SPICEBENCH_PLECS_H
#define SPICEBENCH_PLECS_H

#ifdef __cplusplus
#define DLLEXPORT extern "C"
#else
#define DLLEXPORT
#endif

#pragma pack(push, 4)
struct SimulationSizes {
    int numInputs, numOutputs, numStates, numParameters;
};

struct SimulationState {
    const double *inputs;
    double *outputs;
    double *states;
    const double *parameters;
    double time;
    const char *errorMessage;
    void *userData;
};
#pragma pack(pop)

#endif
