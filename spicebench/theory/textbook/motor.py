"""A DC motor's speed and torque, from any method's mean current."""

from spicebench.case.rectifier import Load
from spicebench.theory.sheet import Sheet


def add_back_emf(sheet: Sheet, load: Load) -> None:
    """The machine constant, the speed, and E if the motor turns."""
    motor = load.motor
    if motor is None:
        return
    if motor.rated_voltage and motor.rated_speed:
        sheet.given("V_N", motor.rated_voltage, "V")
        sheet.given("I_N", motor.rated_current or 0.0, "A")
        sheet.given("omega_N", motor.rated_speed, "rad/s")
        sheet.given("R_a", load.R, "Ω")
        sheet.let("K", "(V_N - R_a*I_N)/omega_N", "V·s/rad")
    else:
        sheet.given("K", load.K, "V·s/rad")
    sheet.given("speed", motor.speed or 0.0, "rad/s")
    if load.E:
        sheet.let("E", "K*speed", "V")


def add_motor_lines(sheet: Sheet, load: Load) -> None:
    """The motor's quantities, on a sheet that has `idc`. Nothing, if the load is no motor."""
    if load.motor is None:
        return
    if "K" not in sheet.lines:
        add_back_emf(sheet, load)
    sheet.let("motor_constant", "K", "V·s/rad")
    sheet.let("speed_rpm", "speed*60/(2*pi)", "rpm")
    sheet.let("emf", "K*speed", "V")
    sheet.let("torque", "K*idc", "N·m")
