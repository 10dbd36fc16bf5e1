- id: sya-expr-check
  name: sya-expr check
  description: Check every call of expr in scripts, Makefiles, autoconf's files, Dockerfiles and CI workflows.
  entry: sya-expr check --skip-unknown
  language: python
  require_serial: true
