"""Pipes, devices and vessels joined into systems."""
