"""Degree laws, the configuration model, graphs and their files."""
