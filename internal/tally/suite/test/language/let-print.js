/*---
description: print cannot be declared
esid: sec-early-errors
negative:
  phase: parse
  type: SyntaxError
---*/
throw "this is never run";
let print = 1;
