/* Average-current control of a boost power-factor corrector.
 *
 *   in[]   v_ref, v_out, i_load, v_supply, i_boost
 *   out[]  duty_S1
 *
 * The current is sampled in the middle of the off-time, where it equals its mean if it is continuous. Where it
 * is not, the sample says nothing, and the duty ratio is the one whose triangle of current has the right mean.
 */
#include "single_phase.h"

/* How steeply that limit on the duty ratio is lifted as the current becomes continuous. Lifted at once, it
 * makes a step in the power that a few long pulses cannot smooth, and the link's loop hunts across it. */
#define HANDOVER 3

void controller_step(sb_link *link)
{
    double v_out = link->in[1], i_boost = link->in[4];
    design d = read_design(link, VOLTAGE_SHARE);
    update_reference(link, &d, 0);

    /* With an odd number of pulses in a period, one is centred on the supply's zero. The sign is taken an
     * eighth of a sample later, or noise would choose it. */
    double e = supply_ahead(link, &d), slope = -d.omega * pll.amplitude * sin(pll.theta + d.omega * d.lead);
    double sign = e + slope * link->dt / 8 < 0 ? -1 : 1;
    double continuous = 1 - share_of(sign * bridge_voltage(link, &d, sign * i_boost), v_out);

    double steady = fmax(1 - share_of(fabs(e), v_out), 0), conductance = amplitude / fmax(pll.amplitude, 1e-6);
    double pulsed = sqrt(2 * d.L * circuit_value(link, "circuit_carrier") * conductance * steady);
    double most = pulsed + HANDOVER * fmax(pulsed - steady, 0);
    link->out[0] = sb_clamp(fmin(continuous, most), 0, 1);
}
