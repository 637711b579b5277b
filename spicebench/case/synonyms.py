"""What books call the things that a case file names, so that a refusal can lead to the right word."""

import re
from collections.abc import Iterable

_TOPOLOGIES = {
    "half_wave": "halfwaverectifier onepulse singlepulse m1 semiwave",
    "centre_tap": "fullwave midpoint centretapped centertapped biphase twopulse m2",
    "bridge": "fullwave fullbridge fullconverter semiconverter halfcontrolled singlephasebridge twopulse b2",
    "three_pulse": "threephasehalfwave 3pulse midpoint m3",
    "six_pulse_bridge": "threephasebridge threephasefullwave fullconverter semiconverter halfcontrolled "
    "sixpulse 6pulse graetz b6",
    "six_pulse_midpoint": "sixphase sixphasestar sixpulse 6pulse m6",
    "twelve_pulse": "12pulse",
    "dual_converter": "dual",
    "series_converter": "series",
    "hvdc_link": "hvdc",
    "synchronous_drive": "lci",
    "slip_power_cascade": "kramer scherbius",
}
_KEYS = {
    "source": "supply mains input grid",
    "alpha": "firingangle delayangle triggerangle ignitionangle alphadeg alpha1 α",
    "freewheel": "fwd fd freewheeling freewheelingdiode flywheel",
    "valves": "devices switches",
    "voltage": "v vs vin vrms vm vpeak vmax",
    "line_voltage": "vl vll vline",
    "phase_voltage": "vph vphase vln",
    "frequency": "f freq",
    "inductance": "l ls lc",
    "reactance": "x xs xc xl",
    "resistance": "r rs ron rf rd",
    "R": "resistance resistor ra rl",
    "L": "inductance inductor choke la ld",
    "E": "emf backemf battery eb vdc vb",
    "I": "current idc id io ia",
    "C": "capacitance capacitor",
    "constant": "k kv kb ke km kt kphi kmotor",
    "speed": "rpm n omega",
    "drop": "vf vt vd forwardvoltage",
    "turn_off_time": "tq toff",
}
_QUANTITIES = {
    "vdc": "vavg vav vmean vo vout vd ud edc",
    "vrms": "vo vor vorms",
    "vripple_pp": "ripple vr vpp vrpp",
    "vripple_rms": "ripple vr vac",
    "idc": "iavg iav imean io iout id ia iload",
    "irms": "io ior iorms",
    "imax": "ipeak im ipk",
    "p_load": "p po pout pac power",
    "p_supply": "p pin pac power",
    "p_emf": "pe pbattery",
    "p_resistor": "pr i2r copperloss",
    "icap_rms": "ic icrms",
    "phi1": "phi displacementangle φ",
    "vs_rms": "vsupplyrms vs",
    "vs_peak": "vpeak vm",
    "is_peak": "ismax ispk supplypeak",
    "crest_factor": "cf crest peakfactor",
    "is1_rms": "is1 i1",
    "thd": "hf harmonicfactor",
    "dpf": "df displacementfactor cosphi",
    "distortion_factor": "df cdf",
    "pf": "powerfactor",
    "q": "q1 reactivepower",
    "s": "apparentpower",
    "ff": "formfactor",
    "rf": "ripplefactor ripple",
    "efficiency": "eta recteff rectificationratio η",
    "beta": "extinctionangle thetaoff β",
    "gamma": "extinctionangle marginangle γ",
    "overlap": "mu u commutationangle overlapangle μ",
    "t_off": "turnofftime tc",
    "valve_avg": "itavg idavg ita thyristoravg diodeavg",
    "valve_rms": "itrms idrms itr thyristorrms dioderms",
    "valve_peak": "ipeak itpeak idpeak thyristorpeak diodepeak",
    "piv": "prv vrrm peakinversevoltage",
    "freewheel_avg": "ifwavg ifdavg",
    "freewheel_rms": "ifwrms ifdrms",
}
_OTHER_WORDS = {name: set(words.split()) for name, words in (_TOPOLOGIES | _KEYS | _QUANTITIES).items()}

_ADVICE = {
    **dict.fromkeys(("vm", "vpeak", "vmax"), ("voltage", "Mark a peak, as in 325 V peak.")),
    **dict.fromkeys(("rpm", "n"), ("speed", "Give its unit, as in 1000 rpm.")),
    **dict.fromkeys(("semiconverter", "halfcontrolled"), ("bridge", "Add valves: semi.")),
}

_SAME_CHOICE = {
    "diode": ("diodes", "uncontrolled"),
    "thyristor": ("thyristors", "scr", "scrs", "fullycontrolled"),
    "semi": ("halfcontrolled", "semicontrolled", "semiconverter"),
}


def meant(word: str, known: Iterable[str]) -> list[str]:
    """The known words that this one may stand for."""
    bare = _bare(word)
    return [name for name in known if bare in _OTHER_WORDS.get(name, ())]


def advice(word: str, names: list[str]) -> str:
    """What the book's word says and `names` do not; empty if nothing."""
    name, text = _ADVICE.get(_bare(word), ("", ""))
    return text if name in names else ""


def same_choice(word: str, choices: Iterable[str]) -> str | None:
    """The one of a key's fixed choices that a word can only mean, as `SCR` means `thyristor`."""
    return next((choice for choice in choices if _bare(word) in _SAME_CHOICE.get(choice, ())), None)


def _bare(word: str) -> str:
    return re.sub(r"[\s_-]+", "", word.casefold())
