package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// steps compiles a list of steps into the current block.
func (c *compiler) steps(steps []markup.Step) {
	parent, depth := c.step, c.depth
	for i := range steps {
		s := &steps[i]
		number := markup.StepLabel(s.Index, depth)
		if parent != nil && parent.Number != "" {
			number = parent.Number + "." + number
		}
		if c.fn.Notation == ir.Sentence {
			number = ""
		}
		if patch := slices.IndexFunc(c.fn.Patches, func(p ir.Patch) bool { return p.StepID == s.ID }); patch >= 0 {
			c.patched(s, number, c.fn.Patches[patch])
		} else {
			c.oneStep(s, number)
		}
	}
}

func (c *compiler) oneStep(s *markup.Step, number string) {
	parent, pending, remarking := c.step, c.substeps, c.remarking
	defer func() { c.step, c.substeps, c.depth, c.remarking = parent, pending, c.depth-1, remarking }()
	c.depth, c.remarking, c.ops = c.depth+1, false, c.ops[:0]
	if len(s.Tokens) == 0 { // deleted, but its substeps may stay
		c.steps(s.Substeps)
		return
	}
	if c.expansion == nil {
		c.step = &ir.Step{Number: number, Span: c.span(s.Tokens), Parent: parent, Restated: c.fn.Amends && !s.Marked}
		c.body.Steps = append(c.body.Steps, c.step)
	}
	c.substeps = nil
	if !isRemark(s.Tokens) {
		c.declare(s)
	}
	substeps := s.Substeps // they belong to the last sentence
	for rest := s.Tokens; len(rest) > 0 && !isNote(rest); {
		var first []markup.Token
		if first, rest = firstSentence(rest); substeps != nil && (len(rest) == 0 || isRemark(rest)) {
			c.substeps, substeps = substeps, nil
		}
		if len(first) > 0 && !isRemark(first) {
			c.stepTokens = s.Tokens
			c.sentence(first)
		}
	}
	if slices.ContainsFunc(c.substeps, func(s markup.Step) bool { return len(s.Tokens) > 0 }) {
		// No phrase has said when they run.
		at := ir.At{Span: c.step.Span, Step: c.step}
		c.emit(&ir.OpaqueStep{At: at, Body: c.takeSubsteps()})
	}
}

// takeSubsteps compiles the substeps of the current step.
func (c *compiler) takeSubsteps() ir.Block {
	substeps := c.substeps
	c.substeps = nil
	return c.block(func() { c.steps(substeps) })
}

// declare binds the aliases that a step introduces with an attribute.
func (c *compiler) declare(s *markup.Step) {
	for _, name := range s.Declared {
		if !slices.Contains(c.body.Slots, name) {
			src := ir.Src{Span: c.step.Span}
			v := &ir.Var{Src: src, Name: "_" + name + "_", Slot: c.slot(name)}
			unset := ir.Mean(&ir.Value{Src: src, Type: unknown}, &ir.Value{Src: src, Type: &ir.Type{Kind: ir.Undefined}})
			c.emit(&ir.Let{At: ir.At{Span: src.Span, Step: c.step}, Var: v, Value: unset, Quiet: true})
		}
	}
}

// patched compiles a step that some hosts replace by others. Either may run.
func (c *compiler) patched(s *markup.Step, number string, patch ir.Patch) {
	if len(s.Tokens) == 0 {
		return
	}
	first := len(c.body.Steps)
	original := c.block(func() { c.oneStep(s, number) })
	step, file := c.body.Steps[first], c.file
	replacement := c.block(func() {
		steps := c.read(patch.Source)
		for i := range steps {
			c.oneStep(&steps[i], number)
		}
	})
	c.file, c.open = file, nil
	host := &ir.Primitive{Src: ir.Src{Span: step.Span}, Name: "the host replaces this step", Result: boolean}
	id := &ir.Value{Src: host.Src, Type: &ir.Type{Kind: ir.StringLiteral, Name: patch.StepID}}
	host.Meaning = &ir.Op{Src: host.Src, Code: ir.OpHostSupports, Args: []ir.Expr{id}}
	c.emit(&ir.If{At: ir.At{Span: step.Span, Step: step}, Cond: host, Then: replacement, Else: original})
}

// firstSentence splits off a sentence, without the sign that ends it.
func firstSentence(tokens []markup.Token) (first, rest []markup.Token) {
	depth := 0
	for i := range tokens {
		t := &tokens[i]
		depth += phrase.Nesting(t)
		if t.Text == markup.BulletSign {
			break
		}
		if depth <= 0 && t.Text == "." && i+1 < len(tokens) && startsSentence(&tokens[i+1]) && !isAbbreviation(tokens[:i]) {
			return tokens[:i], tokens[i+1:]
		}
	}
	if end := tokens[len(tokens)-1].Text; end == "." || end == "," || end == ":" {
		return tokens[:len(tokens)-1], nil
	}
	return tokens, nil
}

func startsSentence(t *markup.Token) bool {
	return t.Spaced && (t.Kind != markup.Word || t.Text[0] <= 'Z')
}

func isAbbreviation(before []markup.Token) bool {
	return len(before) > 0 && slices.Contains([]string{"i.e", "e.g", "etc", "cf"}, before[len(before)-1].Text)
}

// equation compiles what follows the "=" of an emu-eqn.
func (c *compiler) equation() {
	for _, s := range c.read(c.fn.Source) {
		if len(s.Tokens) > 0 {
			c.step = &ir.Step{Span: c.span(s.Tokens)}
			c.body.Steps = append(c.body.Steps, c.step)
			c.stepTokens = s.Tokens
			n := c.parser.Parse("equation", c.file, s.Tokens)
			c.emit(&ir.Return{At: c.at(n), X: c.expr(n)})
		}
	}
}
