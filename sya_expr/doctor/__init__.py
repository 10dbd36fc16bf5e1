"""Says what the shell did to an `expr` line, and fixes it.

    a text ─► hosts/ ─► shell/ ─► calls/ ─┬─► rules/ ─► diagnosis ─► fixing ─► report, json_report
              find the  read and  find    │   find the  gathers      tries
              shell     follow it each    │   faults    them         the fixes
                                  call    └─► rewriting/

The ways in are `check` for a file, `explain` for a paste, `arguments` for what `expr` itself received,
`audit` for many such calls, and `rewrite`. All but the last go through `diagnosis.diagnose`.

A fix passes three tests before a user sees it:

1. Each layer around the call, such as backquotes or make, can spell it (`calls/edits`).
2. The host, reading the edited text again, finds the same shell around the edit (`verify_edit`).
3. The call works once all its fixes are made (`fixing`). A fix is safe only if all of those are.

The fixes in `rules/host_syntax`, such as `$$` for `$`, are meant to change how the host reads, and take only
the last test. A suggestion rests on a guess. It passes all three, and is shown but never applied.
"""
