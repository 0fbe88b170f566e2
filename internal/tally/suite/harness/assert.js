let no = 0 == 1;

/* expect(actual)(wanted) */
let expect = fn actual => fn wanted {
  if ((actual == wanted) == no) {
    fail("expected " + wanted + ", but got " + actual);
  }
};
