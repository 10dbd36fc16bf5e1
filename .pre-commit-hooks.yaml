- id: sya-expr-check
  name: sya-expr check
  description: Check every call of expr in shell scripts and Makefiles.
  entry: sya-expr check
  language: python
  types_or: [shell, makefile]
  exclude_types: [csh, tcsh]
  require_serial: true
