/*---
description: Text.size counts code units
esid: sec-text.size
---*/
expect(Text.size("tally"))(5);
expect(Text.size.length)(1);
