"""ngspice itself: finding its library, and running decks on it in a worker."""
