package causes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file finds a declaration in the two versions, and words a dispute about it.

// declared is what the text says at a declaration.
type declared struct {
	Declaration
	says    string // as the start of a sentence
	changed bool   // the base does not say so
}

// textOf returns the declaration in dispute. Of several, as for a method, it prefers one that has changed.
func (s *search) textOf(d dispute) (text declared, found bool) {
	for _, p := range d {
		now, ok := read(p.Conflict)
		if !ok {
			continue
		}
		if s.base != nil {
			was, _ := read(counterpart(s.base, p.Conflict))
			now.changed = was.says != now.says
		}
		if !found || now.changed {
			text, found = now, true
		}
		if text.changed || s.base == nil {
			break
		}
	}
	return text, found
}

// read returns a declaration, if it is there.
func read(c rules.Conflict) (declared, bool) {
	if c.Kind != nil {
		return readField(c)
	}
	fn := c.Func
	if fn == nil {
		return declared{}, false
	}
	text := declared{Declaration: Declaration{Span: fn.Header, Title: fn.Name, Clause: fn.Clause}, says: "The header of " + fn.Name}
	switch {
	case c.Part == rules.Parameters:
		text.says += " has " + rules.Count(len(fn.Params), "parameter")
		if required := slices.IndexFunc(fn.Params, func(p ir.Param) bool { return p.Optional || p.Rest }); required >= 0 {
			text.says += fmt.Sprintf(" and requires %d", required)
		}
		if len(fn.Params) > 0 && c.Index < len(fn.Params) && fn.Params[c.Index].Span.File != nil {
			text.Span = fn.Params[c.Index].Span // the first for which nothing is passed
		}
	case c.Part == rules.Parameter && c.Index < len(fn.Params) && fn.Params[c.Index].Type != nil:
		param := fn.Params[c.Index]
		text.Span, text.says = param.Span, text.says+" declares _"+param.Name+"_ as "+rules.Plain(param.Type.Span)
		return text, param.Type.Span.File != nil
	case c.Part == rules.Result && fn.ResultSpan.File != nil:
		text.Span, text.says = fn.ResultSpan, text.says+" says that it returns "+rules.Plain(fn.ResultSpan)
	default:
		return declared{}, false
	}
	return text, true
}

func readField(c rules.Conflict) (declared, bool) {
	i := slices.IndexFunc(c.Kind.Fields, func(f ir.FieldDecl) bool {
		return f.Name == c.Name || c.Part == rules.RequiredField && !f.Optional && strings.HasPrefix(c.Name, "[["+f.Name+"]]")
	})
	if i < 0 {
		return declared{}, false
	}
	field, kind := c.Kind.Fields[i], types.WithArticle(c.Kind.Name)
	text := declared{Declaration: Declaration{Span: field.Span, Title: c.Kind.Name, Clause: c.Kind.Clause}}
	if c.Part == rules.RequiredField {
		text.says = "Every " + c.Kind.Name + " has [[" + field.Name + "]]"
		return text, true
	}
	if field.Type == nil || field.Type.Span.File == nil {
		return declared{}, false
	}
	text.says = "[[" + field.Name + "]] of " + kind + " is declared as " + rules.Plain(field.Type.Span)
	return text, true
}

// counterpart returns a conflict with the header or the kind of another version, or with none.
func counterpart(other *ir.Program, c rules.Conflict) rules.Conflict {
	if c.Kind != nil {
		c.Kind = kindNamed(other, c.Kind.Name)
	} else if op := other.Directed[c.Name]; op != nil && c.Func.Kind == ir.DirectedCase {
		c.Func = op.Header
	} else {
		c.Func = namesake(other, c.Func)
	}
	return c
}

func namesake(p *ir.Program, fn *ir.Func) *ir.Func {
	candidates := []*ir.Func{p.Operations[fn.Name]}
	if method := p.Methods[fn.Name]; method != nil {
		candidates = slices.Concat(candidates, method.Abstracts, method.Concretes)
	}
	for _, other := range candidates {
		if other != nil && other.Owner == fn.Owner && (other.Compile == nil) == (fn.Compile == nil) {
			return other
		}
	}
	return candidates[0]
}

func kindNamed(p *ir.Program, name string) *ir.Kind {
	if i := slices.IndexFunc(p.Kinds, func(k *ir.Kind) bool { return k.Name == name }); i >= 0 {
		return p.Kinds[i]
	}
	return nil
}

// deeds says what the steps do, side by side: "3 steps pass a String".
func (d dispute) deeds() string {
	var sides []string
	for _, gives := range []bool{true, false} {
		if side := d.those(func(p party) bool { return p.Gives == gives }); len(side) > 0 {
			sides = append(sides, doing(side.steps(), side.deed()))
		}
	}
	return strings.Join(sides, ", and ")
}

// deed says what the parties of one side do, starting with a verb in the plural.
func (d dispute) deed() string {
	first := d[0]
	for _, p := range d {
		if otherCount := p.Part == rules.Parameters && p.Index != first.Index; otherCount || p.Field != first.Field || p.Type == nil && !p.Gives {
			return "use it otherwise"
		}
	}
	what := d.types()
	if first.Field != "" {
		what = "a Record whose [[" + first.Field + "]] is " + what
	}
	switch {
	case !first.Gives:
		return "need it to be " + what
	case first.Part == rules.Parameters:
		return "call it with " + rules.Count(first.Index, "argument")
	case first.Part == rules.RequiredField:
		return "make one without it"
	case !slices.ContainsFunc(d, func(p party) bool { return p.Wholly }):
		return "may " + verbs[first.Part] + " " + what
	default:
		return verbs[first.Part] + " " + what
	}
}

// types describes what the parties give or need. A few numbers are listed, since their range would read as a type.
func (d dispute) types() string {
	const maxListed = 3
	all, numbers := types.Never, []string{}
	for _, p := range d {
		if p.Type == nil {
			continue
		}
		all = types.Join(all, p.Type)
		if words := rules.Describe(p.Type); !slices.Contains(numbers, words) {
			numbers = append(numbers, words)
		}
	}
	onlyNumbers := !slices.ContainsFunc(d, func(p party) bool { return p.Type == nil || p.Type.NumericKinds() == 0 || !p.Type.IsSingleton() })
	if onlyNumbers && len(numbers) <= maxListed {
		return types.Enumerate(numbers, "or")
	}
	return rules.Describe(all)
}

var verbs = map[rules.Part]string{rules.Parameter: "pass", rules.Result: "return", rules.FieldType: "store"}

// doing gives a deed its subject.
func doing(steps int, deed string) string {
	verb, rest, _ := strings.Cut(deed, " ")
	switch {
	case steps > 1 || verb == "may":
	case strings.HasSuffix(verb, "s"):
		verb += "es"
	default:
		verb += "s"
	}
	return rules.Count(steps, "step") + " " + verb + " " + rest
}
