package interp

// Aside calls a function during which other goroutines, one at a time, use the machine
// as other agents. Each starts with an empty stack of contexts, and finds its own as it left it.
func (m *Machine) Aside(others func()) {
	c := &m.contexts
	contexts, running, received := c.stack, c.running, c.received
	at, invocation, tail, current, depth := m.at, m.invocation, m.tail, m.current, m.budget.depth
	frames := m.stack
	defer func() {
		m.stack = frames
		m.regions.touch(ancient)
		c.stack, c.running, c.received = contexts, running, received
		m.at, m.invocation, m.tail, m.current, m.budget.depth = at, invocation, tail, current, depth
	}()
	c.stack, c.running, m.tail, m.current = nil, nil, tailCalls{}, nil
	m.stack = stack{}
	others()
}
