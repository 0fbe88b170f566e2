package behaviour

import (
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"slices"
)

// A testSet has a bit for each test.
type testSet []byte

func newTestSet(tests int) testSet { return make(testSet, (tests+7)/8) }

func allTests(tests int) testSet {
	s := newTestSet(tests)
	for i := range tests {
		s.add(i)
	}
	return s
}

func (s testSet) add(i int)      { s[i/8] |= 1 << (i % 8) }
func (s testSet) has(i int) bool { return s[i/8]>>(i%8)&1 != 0 }

func (s testSet) addAll(other testSet) {
	for i, b := range other {
		s[i] |= b
	}
}

func (s testSet) removeAll(other testSet) {
	for i, b := range other {
		s[i] &^= b
	}
}

func (s testSet) isEmpty() bool { return !slices.ContainsFunc(s, func(b byte) bool { return b != 0 }) }

// members returns the tests in order.
func (s testSet) members() (tests []int) {
	for i := range 8 * len(s) {
		if s.has(i) {
			tests = append(tests, i)
		}
	}
	return tests
}

// A codec deflates sets and inflates them.
type codec struct {
	writer *flate.Writer
	reader io.Reader
}

func (c *codec) deflate(s testSet) (_ []byte, err error) {
	var out bytes.Buffer
	if c.writer != nil {
		c.writer.Reset(&out)
	} else if c.writer, err = flate.NewWriter(&out, flate.BestSpeed); err != nil {
		return nil, err
	}
	if _, err := c.writer.Write(s); err != nil {
		return nil, err
	}
	err = c.writer.Close()
	return out.Bytes(), err
}

func (c *codec) inflate(data []byte, tests int) (testSet, error) {
	if used, ok := c.reader.(flate.Resetter); !ok || used.Reset(bytes.NewReader(data), nil) != nil {
		c.reader = flate.NewReader(bytes.NewReader(data))
	}
	s := newTestSet(tests)
	if _, err := io.ReadFull(c.reader, s); err != nil {
		return nil, fmt.Errorf("the stored coverage is damaged: %w", err)
	}
	return s, nil
}
