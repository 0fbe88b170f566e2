/*---
description: Text.repeat gives as many copies as are asked for
esid: sec-text.repeat
---*/
expect(Text.repeat("ab", 3))("ababab");
expect(Text.repeat("ab", 0))("");
