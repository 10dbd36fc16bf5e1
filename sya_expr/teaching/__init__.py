"""Exercises to practise on."""
