"""The link between ngspice and a controller: its native half, and the worker process that holds both."""
