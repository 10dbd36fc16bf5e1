"""The record of one real run, and the renderers that draw it."""
