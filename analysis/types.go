package analysis

import (
	"fmt"
	"io"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// WriteTypes writes the steps of each algorithm with a name, title or clause
// id, with the types inferred at each step and the guards of the whole.
func (r *Result) WriteTypes(w io.Writer, name string) error {
	var b strings.Builder
	for _, fn := range r.spec.Program().Funcs {
		if fn.Name != name && fn.Title != name && (fn.Clause == nil || fn.Clause.ID != name) {
			continue
		}
		if trace := r.fixedPoint.Trace(fn); trace != nil {
			if b.Len() > 0 {
				b.WriteString("\n")
			}
			writeTrace(&b, fn, trace)
		}
	}
	if b.Len() == 0 {
		return fmt.Errorf("no algorithm with steps is called %q, or none that this specification uses", name)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func writeTrace(b *strings.Builder, fn *ir.Func, trace *infer.Trace) {
	body := fn.Body()
	alias := func(slot int) string {
		if name := body.Slots[slot]; !strings.ContainsAny(name, "_|* ") && name != "NewTarget" {
			return "_" + name + "_"
		}
		return body.Slots[slot]
	}
	fmt.Fprintln(b, fn.Title)
	for i, t := range trace.Params {
		fmt.Fprintf(b, "    %s: %s\n", alias(i), t)
	}
	last := make([]*types.Type, len(body.Slots))
	copy(last, trace.Params)
	for _, step := range body.Steps {
		indent := strings.Repeat("  ", strings.Count(step.Number, "."))
		fmt.Fprintf(b, "%s%s. %s\n", indent, step.Number, rules.Plain(step.Span))
		now, reached := trace.Steps[step]
		if reached && now == nil {
			fmt.Fprintf(b, "%s    (never reached)\n", indent)
		}
		for slot, t := range now {
			if t != nil && (last[slot] == nil || last[slot].String() != t.String()) {
				fmt.Fprintf(b, "%s    %s: %s\n", indent, alias(slot), t)
			}
			last[slot] = t
		}
	}
	for _, g := range trace.Guards {
		fmt.Fprintf(b, "Returns %s", g.Result)
		if g.Field != "" {
			fmt.Fprintf(b, " (%s.[[%s]])", alias(g.Returns), g.Field)
		} else if g.Returns >= 0 {
			fmt.Fprintf(b, " (%s itself)", alias(g.Returns))
		}
		var facts []string
		for i, t := range g.Params {
			if t != nil && t.String() != trace.Params[i].String() {
				facts = append(facts, alias(i)+" is "+t.String())
			}
		}
		if len(facts) > 0 {
			b.WriteString(" only if " + strings.Join(facts, ", and "))
		}
		b.WriteString(".\n")
	}
	if len(trace.Writes) > 0 {
		fmt.Fprintf(b, "May set [[%s]].\n", strings.Join(trace.Writes, "]], [["))
	}
	if trace.Unseen {
		b.WriteString("May run steps that are out of sight, such as user code.\n")
	}
}
