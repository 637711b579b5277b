"""Controllers in each tool's style, written for these tests. Each asks for 60 degrees in its own way."""

import math

import pytest

from spicebench.errors import InputError, SimulationError
from spicebench.waveforms.measures import mean

VDC_AT_60 = 230 * math.sqrt(2) / math.pi * 1.5

OWN = """
#include "spicebench.h"
static double alpha;
void controller_start(sb_link *link)
{ alpha = sb_parameter(link, "first", 0) + sb_parameter(link, "absent", 5); }
void controller_step(sb_link *link) { link->out[0] = alpha + sb_parameter(link, "second", 0) - 5; }
"""
C_BLOCK = """
#include <Stdlib.h>
#include <String.h>
#include "Psim.h"
int g_nInputNodes = 0;
void SimulationBegin(const char *id, int nIn, int nOut, int nParams, const char **params, int *pnError,
                     char *szErrorMsg, void **user, int thread, void *app)
{
    g_nInputNodes = nIn;
    if (nParams != 2) { *pnError = 1; strcpy(szErrorMsg, "Two parameters, please"); return; }
    *user = malloc(sizeof(double));
    *(double *)*user = atof(params[0]) + atoi(params[1]);
}
void SimulationStep(double t, double delt, double *in, double *out, int *pnError, char *szErrorMsg,
                    void **user, int thread, void *app)
{ out[0] = *(double *)*user * g_nInputNodes; }
void SimulationEnd(const char *id, void **user, int thread, void *app) { free(*user); printf("ended\\n"); }
"""
PLECS = """
#include "DllHeader.h"
DLLEXPORT void plecsSetSizes(struct SimulationSizes *s)
{ s->numInputs = 1; s->numOutputs = 1; s->numStates = 1; s->numParameters = 2; }
DLLEXPORT void plecsStart(struct SimulationState *s) { s->states[0] = s->parameters[0]; }
DLLEXPORT void plecsOutput(struct SimulationState *s) { s->outputs[0] = s->states[0] + s->parameters[1]; }
"""
VISUAL_STUDIO = """
#include "stdafx.h"
#include <Windows.h>
#include "Inc\\Tuning.H"
static double fs = 1e4;
static double dt = 1. / fs;
static double y1, gamma;
BOOL APIENTRY DllMain(HMODULE module, DWORD reason, LPVOID reserved) { return TRUE; }
__declspec(dllexport) void __stdcall simuser(double t, double delt, double *in, double *out)
{ y1 = max(ANGLE * sin(asin(1.0)), 0) + gamma; out[0] = y1 * delt / dt; }
""".replace("\n", "\r\n")
CPP = """
#include <vector>
static std::vector<double> angles{60};
%s void simuser(double, double, double *, double *out) { out[0] = angles[0]; }
"""
OLD_C_BLOCK = """
int nodes;
void OpenSimUser(const char *id, const char *netlist, int nIn, int nOut, int *pnError, char *szErrorMsg)
{ nodes = nIn + nOut; }
void RunSimUser(double t, double delt, double *in, double *out, int *pnError, char *szErrorMsg)
{ out[0] = 30 * nodes; }
"""
FIRMWARE = """
#include <windows.h>
#include <inc/tuning.h>
typedef unsigned long Uint32;
static Uint32 counter;
static UINT64 angle;
BOOL WINAPI DllMain(HINSTANCE dll, DWORD reason, LPVOID reserved)
{ if (reason == DLL_PROCESS_ATTACH) angle = ANGLE; return TRUE; }
void main(int nothing) { for (;;); }
void simuser(double t, double delt, double *in, double *out)
{
    counter = 0xFFFFFFFF; // 性能
    counter += angle + 1;
    out[0] = counter;
}
\x1a"""
WINDOWS_ONLY = """
#ifdef _WIN32
void simuser(double t, double delt, double *in, double *out) { out[0] = 60; }
#endif
"""
NO_HEADERS = "void simuser(double t, double d, double *in, double *out) { out[0] = max((int16_t)60, 0); }"
PARAMETERS = {"parameters": {"first": "20 deg", "second": 40}}


def vdc(simulation):
    return mean(simulation.waves, simulation.waves["v_out"])


@pytest.mark.parametrize(
    ("code", "controller"),
    [
        pytest.param(OWN, PARAMETERS, id="own header"),
        pytest.param(C_BLOCK, PARAMETERS, id="C block"),
        pytest.param(OLD_C_BLOCK, {}, id="older C block"),
        pytest.param(PLECS, PARAMETERS, id="PLECS"),
        pytest.param(FIRMWARE.encode("cp932"), {}, id="DllMain, a 32-bit long and Shift JIS"),
        pytest.param(WINDOWS_ONLY, {}, id="for Windows only"),
        pytest.param(NO_HEADERS, {}, id="no headers"),
        pytest.param(b"\xef\xbb\xbf" + VISUAL_STUDIO.encode() + b"/* \xb5s */", {}, id="Windows habits"),
        pytest.param(VISUAL_STUDIO.encode("utf-16"), {}, id="UTF-16"),
        pytest.param(CPP % 'extern "C"', {"source": "mine.cpp"}, id="extern C"),
        pytest.param(CPP % "", {"source": "mine.cpp"}, id="mangled"),
    ],
)
def test_a_file_runs_as_it_stands(code, controller, controlled, simulate, tmp_path):
    (tmp_path / "inc").mkdir()
    (tmp_path / "inc" / "tuning.h").write_text("#define ANGLE 60\n")
    assert vdc(simulate(controlled(code, controller))) == pytest.approx(VDC_AT_60, rel=2e-4)


def test_other_files_are_linked_and_their_names_are_their_own(controlled, simulate, simuser, tmp_path):
    (tmp_path / "more.c").write_text("double step(double x) { return 2 * x; } double time = 30;")
    code = "double step(double); extern double time;" + simuser("out[0] = step(time);")
    assert vdc(simulate(controlled(code, {"link_with": ["more.c"]}))) == pytest.approx(VDC_AT_60, rel=2e-4)


def test_a_project_may_mix_c_with_cpp_and_have_wide_headers(controlled, simulate, simuser, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "law.h").write_text("double law(void);", encoding="utf-16")
    (tmp_path / "lib" / "law.c").write_text("double law(void) { int new = 60; return new; }")
    code = 'extern "C" {\n#include "law.h"\n}\n' + simuser("out[0] = law();")
    case = controlled(code, {"source": "mine.cpp", "link_with": ["lib/law.c"]})
    assert vdc(simulate(case)) == pytest.approx(VDC_AT_60, rel=2e-4)


def test_statics_are_fresh_in_each_run(controlled, simulate, simuser):
    case = controlled("static int n;" + simuser("out[0] = ++n <= 600 ? 60 : 120;"))
    assert [vdc(simulate(case)), vdc(simulate(case))] == pytest.approx([VDC_AT_60] * 2, rel=2e-4)


def test_a_c_block_is_ended_and_can_stop_the_run(controlled, simulate):
    assert "The controller last printed: ended" in simulate(controlled(C_BLOCK, PARAMETERS)).messages
    with pytest.raises(SimulationError, match="stopped the run: Two parameters, please"):
        simulate(controlled(C_BLOCK))


def test_plecs_sizes_must_match_the_case(controlled, simulate):
    with pytest.raises(SimulationError, match="2 parameters, but the case lists 1, 1 and 0"):
        simulate(controlled(PLECS))


def test_a_parameter_that_is_never_read_is_named(controlled, simulate):
    case = controlled(OWN, {"parameters": {"first": 20, "secnod": 40}})
    assert any("never read" in message and "secnod" in message for message in simulate(case).messages)


def test_a_file_without_an_entry_point_lists_them(controlled, simulate):
    with pytest.raises(InputError, match=r"no entry point.*simuser"):
        simulate(controlled("int main(void) { return 0; }"))


LINGERING = """
#include <cfenv>
#include <cstdio>
#include <cstdlib>
inline int &calls() { static int n; return n; }
template <class T> struct Store { static T calls; };
template <class T> T Store<T>::calls;
extern "C" void simuser(double t, double, double *, double *out)
{
    if (t == 0) {
        FILE *earlier = fopen("state", "r");
        printf("%d %d %d %d %d %g\\n", calls(), Store<int>::calls, !earlier, fegetround(), rand(), drand48());
        fclose(fopen("state", "w"));
    }
    calls()++, Store<int>::calls++, out[0] = 60;
}
extern "C" int DllMain(void *, unsigned attach, void *) { return attach || fesetround(FE_UPWARD); }
"""


def test_nothing_that_a_controller_leaves_reaches_the_next_run(controlled, simulate):
    case = controlled(LINGERING, {"source": "mine.cpp"})
    first, second = simulate(case).messages, simulate(case).messages
    assert first[-1].startswith("The controller last printed: 0 0 1 ")
    assert second == first
