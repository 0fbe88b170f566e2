/*---
description: dozen cannot be changed
esid: sec-dozen
negative:
  phase: runtime
  type: TypeError
---*/
expect(dozen)(12);
let dozen = 13;
