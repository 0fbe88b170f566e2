/*---
description: A function sees the scope in which it was made
esid: sec-makefunction
---*/
let add = fn x => fn y => x + y;
expect(add(2)(40))(42);
expect(x)(missing);
