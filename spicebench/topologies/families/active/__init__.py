"""What the PWM rectifiers share: parameters, bundled controllers, measurements and checks."""
