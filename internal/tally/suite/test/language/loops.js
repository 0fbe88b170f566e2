/*---
description: A loop runs while its test holds
esid: sec-run
includes: [sums.js]
---*/
expect(sumTo(4))(10);
expect(sumTo(0))(0);
