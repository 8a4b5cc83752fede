"""What every input and result is built on: units, schedules, paths and figures."""
