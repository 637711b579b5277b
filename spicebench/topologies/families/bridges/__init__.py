"""Converters made of several bridges, each with its own firing angle."""
