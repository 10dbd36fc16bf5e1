"""The commands. Only code in here reads the environment, prints or exits."""
