let sumTo = fn n {
  let total = 0;
  while (0 < n) {
    let total = total + n;
    let n = n - 1;
  }
  total;
};
