/*---
description: A raw test has no harness
flags: [raw]
---*/
if ((expect == missing) == (0 == 1)) { throw "the harness was run"; }
