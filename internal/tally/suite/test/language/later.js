/*---
description: Work that is put off runs after the script
esid: sec-run
flags: [async]
---*/
later { expect(order)("first"); done(); }
let order = "first";
