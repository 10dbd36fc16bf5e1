- id: sya-expr-check
  name: sya-expr check
  description: Checks the calls of expr in scripts and build files
  entry: sya-expr check --skip-unknown
  language: python
  require_serial: true
