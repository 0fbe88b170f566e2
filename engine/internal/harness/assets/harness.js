// The functions of Test262's harness that generated tests call. A program may have changed any built-in
// object by then, so an assertion that holds uses none that was not taken beforehand.
(function () {
  const { is, getOwnPropertyDescriptor } = Object;
  const { construct } = Reflect;

  class Test262Error extends Error {}
  Test262Error.prototype.name = 'Test262Error';

  /** @param {unknown} value */
  function show(value) {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (Object(value) === value) return typeof value === 'function' ? 'a function' : 'an object';
    return is(value, -0) ? '-0' : String(value);
  }

  /**
   * @param {unknown} actual
   * @param {unknown} expected
   * @param {string} [what]
   */
  function sameValue(actual, expected, what) {
    if (!is(actual, expected)) {
      throw new Test262Error(`${what ? `${what}: ` : ''}expected ${show(expected)}, but got ${show(actual)}`);
    }
  }

  /**
   * @param {unknown} condition
   * @param {string} [what]
   */
  function assert(condition, what) {
    sameValue(condition, true, what);
  }

  assert.sameValue = sameValue;

  /**
   * @param {unknown} actual
   * @param {unknown} unwanted
   */
  assert.notSameValue = function (actual, unwanted) {
    if (is(actual, unwanted)) throw new Test262Error(`expected anything but ${show(unwanted)}`);
  };

  /**
   * @param {ArrayLike<unknown>} actual
   * @param {ArrayLike<unknown>} expected
   */
  assert.compareArray = function (actual, expected) {
    sameValue(actual.length, expected.length, 'the length');
    for (let i = 0; i < expected.length; i++) {
      if (!is(actual[i], expected[i])) sameValue(actual[i], expected[i], `element ${i}`);
    }
  };

  /**
   * @param {Function} expected
   * @param {() => void} run
   */
  assert.throws = function (expected, run) {
    try {
      run();
    } catch (thrown) {
      const maker = typeof thrown === 'object' && thrown !== null ? thrown.constructor : undefined;
      if (maker === expected) return;
      throw new Test262Error(`expected a ${expected.name}, but got ${thrown instanceof Error ? thrown : show(thrown)}`);
    }
    throw new Test262Error(`expected a ${expected.name}, but nothing was thrown`);
  };

  /**
   * @param {object} object
   * @param {PropertyKey} key
   * @param {PropertyDescriptor} expected
   */
  function verifyProperty(object, key, expected) {
    const actual = getOwnPropertyDescriptor(object, key);
    if (!actual) throw new Test262Error(`there is no own property ${show(key)}`);
    if ('value' in expected) sameValue(actual.value, expected.value, 'value');
    if ('writable' in expected) sameValue(actual.writable, expected.writable, 'writable');
    if ('enumerable' in expected) sameValue(actual.enumerable, expected.enumerable, 'enumerable');
    if ('configurable' in expected) sameValue(actual.configurable, expected.configurable, 'configurable');
  }

  /** @param {Function} candidate */
  function isConstructor(candidate) {
    try {
      construct(function () {}, [], candidate);
      return true;
    } catch {
      return false;
    }
  }

  /** @param {unknown} [failure] */
  function $DONE(failure) {
    const write = /** @type {(line: string) => void} */ (print);
    write(failure ? `Test262:AsyncTestFailure:${String(failure)}` : 'Test262:AsyncTestComplete');
  }

  function $DONOTEVALUATE() {
    throw 'A test that must not parse has started to run.';
  }

  Object.assign(globalThis, { Test262Error, assert, verifyProperty, isConstructor, $DONE, $DONOTEVALUATE });
})();
