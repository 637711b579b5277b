"""From a controller's C or C++ files, as they stand, to a shared library."""
