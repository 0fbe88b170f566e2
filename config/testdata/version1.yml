# Every setting of version 1. Later releases must read this file as it is.
version: 1
entry: ./spec/index.html
libraries:
  - tc39/ecma262@es2025
  - tc39/ecma402
rules:
  argument-type: warning
  arity: error
  assertion: note
  field: off
fail-on: warning
drafts: skip
ignore:
  - fingerprint: 0123456789012345
    reason: The host supplies this value.
  - fingerprint: 12E4567890123456
    reason: >
      Proved in the
      next step.
