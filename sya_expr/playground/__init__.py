"""The playground: one page that asks Python for all that it shows, over HTTP or under Pyodide.

    the page ─► request ─► reading ─┬─► formulas ─► a replay
                                    ├─► shell ────► a diagnosis, the dialects' answers, a replay
                                    └─► practice ─► the marks of an answer, or a next exercise

Start at `replies`. `site` puts the page together from `page/`. Nothing here imports rich,
which Pyodide lacks. In the scripts, start at `screen.js`; `main.js` connects the controls.
"""
