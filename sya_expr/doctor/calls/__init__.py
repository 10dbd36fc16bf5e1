"""Finds the calls of expr in a text, each as one frozen `Call`.

`reading` reads and analyses the text. `search` then gives each call once, and `dry_run` the calls of one run.
`recovered_calls` are those inside text that could not be read.
`queries` are what the rules ask of one, and `edits` change it.
"""
