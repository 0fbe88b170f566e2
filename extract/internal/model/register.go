package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// register enters the Funcs of every document in the program, each document
// overriding those before it.
func (l *linker) register() {
	p := l.prog
	headers := map[string]*ir.Func{}
	for _, u := range l.units {
		u.sortFuncs()
		own := u.takeHeaders()
		for name, header := range own {
			if old := headers[name]; old == nil || replacesHeader(header, old) {
				headers[name] = header
			} else if u.annotated[header] { // it restates the parameters alone
				header.Result, header.ResultSpan, header.SkipReturnChecks = old.Result, old.ResultSpan, old.SkipReturnChecks
				headers[name] = header
			}
		}
		for _, fn := range u.funcs {
			if fn.Kind == ir.DirectedCase {
				adoptHeader(fn, own[fn.Name])
			}
		}
		if len(p.Funcs) > 0 {
			p.Funcs = u.override(p.Funcs)
		}
		p.Funcs = append(p.Funcs, u.funcs...)
		for _, patch := range u.patches {
			l.applyPatch(u, patch)
		}
	}
	for _, fn := range p.Funcs {
		l.index(fn, headers)
	}
	for name, header := range headers {
		if p.Directed[name] == nil { // prose defines it
			p.Directed[name] = &ir.Directed{Name: name, Header: header, Default: header}
		}
	}
}

// sortFuncs puts the Funcs in document order.
func (u *unit) sortFuncs() {
	rank := make(map[*source.File]int, len(u.Tree.Files))
	for i, f := range u.Tree.Files {
		rank[f] = i
	}
	slices.SortStableFunc(u.funcs, func(a, b *ir.Func) int {
		if a.Header.File != b.Header.File {
			return cmp.Compare(rank[a.Header.File], rank[b.Header.File])
		}
		return cmp.Compare(a.Header.Start, b.Header.Start)
	})
}

// takeHeaders removes the headers of syntax-directed operations from the Funcs,
// and returns the one that says most for each name.
func (u *unit) takeHeaders() map[string]*ir.Func {
	headers := map[string]*ir.Func{}
	u.funcs = slices.DeleteFunc(u.funcs, func(fn *ir.Func) bool {
		if fn.Kind != ir.DirectedCase || fn.Forms != nil || fn.Notation != ir.SignatureOnly {
			return false
		}
		if old := headers[fn.Name]; old == nil || old.Result == nil && replacesHeader(fn, old) {
			headers[fn.Name] = fn
		}
		return true
	})
	return headers
}

func replacesHeader(header, old *ir.Func) bool {
	return header.Result != nil || len(header.Params) > len(old.Params) && (old.Result == nil || header.Params[0].Type != nil)
}

// adoptHeader gives a case the signature of its operation. A case in an old
// edition keeps the parameters that its own clause names.
func adoptHeader(fn, header *ir.Func) {
	if header == nil {
		return
	}
	hasOwnClause := fn.Clause.Parent != nil && strings.Contains(fn.Clause.Title, "Semantics: "+fn.Name)
	inherits := len(fn.Params) == 0 && (header.Result != nil || !hasOwnClause)
	if inherits && (fn.Name != evaluation || header.Result != nil) {
		fn.Params = header.Params
	}
	if fn.Result == nil {
		fn.Result, fn.ResultSpan, fn.SkipReturnChecks = header.Result, header.ResultSpan, header.SkipReturnChecks
	}
}

// An identity is what an algorithm has in common with one that it overrides.
type identity struct {
	kind        ir.FuncKind
	name, owner string
	form        *ir.Form
}

func identityOf(fn *ir.Func) identity {
	id := identity{kind: fn.Kind, name: fn.Name, owner: fn.Owner}
	switch {
	case fn.Kind == ir.Shorthand:
		id.kind = ir.Operation
	case fn.Kind == ir.Fragment:
		id.owner = fn.Clause.ID
	case isAbstract(fn):
		id.owner = "abstract " + fn.Owner
	}
	return id
}

// isAbstract reports whether a method comes from a table of methods.
func isAbstract(fn *ir.Func) bool {
	return (fn.Kind == ir.ConcreteMethod || fn.Kind == ir.InternalMethod) && fn.Receiver == nil
}

// override returns the earlier Funcs that the document leaves standing. Where
// it repeats a heading and says nothing new, it is its own Func that goes.
func (u *unit) override(earlier []*ir.Func) []*ir.Func {
	own := map[identity]*ir.Func{}
	for _, fn := range u.funcs {
		id := identityOf(fn)
		if len(fn.Forms) == 0 && own[id] == nil {
			own[id] = fn
		}
		for _, id.form = range fn.Forms {
			if fn.Notation != ir.SignatureOnly {
				own[id] = fn
			}
		}
	}
	repeated := map[*ir.Func]bool{}
	earlier = slices.DeleteFunc(earlier, func(fn *ir.Func) bool {
		id := identityOf(fn)
		if len(fn.Forms) > 0 {
			fn.Forms = slices.DeleteFunc(slices.Clone(fn.Forms), func(form *ir.Form) bool {
				id.form = form
				amend(own[id], fn)
				return own[id] != nil
			})
			return len(fn.Forms) == 0
		}
		local := own[id]
		if local == nil {
			return id.kind == ir.Operation && slices.Contains(u.renamed, fn.Name)
		}
		amend(local, fn)
		repeated[local] = onlyRepeats(local, fn)
		return !repeated[local]
	})
	u.funcs = slices.DeleteFunc(u.funcs, func(fn *ir.Func) bool { return repeated[fn] })
	return earlier
}

// amend notes that an algorithm, if not nil, overrides an earlier one.
func amend(local, earlier *ir.Func) {
	if local != nil && local.Clause != nil && earlier.Notation != ir.SignatureOnly {
		text := strings.ToLower(local.Clause.Span.Text())
		local.Amends = containsAny(text, "</ins>", "</del>")
	}
}

func onlyRepeats(local, earlier *ir.Func) bool {
	return local.Notation == ir.SignatureOnly && len(local.Params) == len(earlier.Params) &&
		(local.Result == nil || earlier.Notation != ir.SignatureOnly)
}

// A patch is replacement steps, with the parameters of the heading under which they stand.
// It has some if another algorithm is defined as "the same, except that" a step is replaced.
type patch struct {
	ir.Patch
	params []ir.Param
}

// applyPatch gives replacement steps to the algorithm that has the step. If
// none has, or if it is a library's, they are checked on their own.
func (l *linker) applyPatch(u *unit, patch patch) {
	for _, fn := range u.funcs {
		if steps := fn.Source.Text(); fn.Notation == ir.Steps && strings.Contains(steps, `"`+patch.StepID+`"`) {
			fn.Patches = append(fn.Patches, patch.Patch)
			for _, p := range patch.params {
				if !binds(fn, p.Name) {
					fn.Declared = append(fn.Declared, p)
				}
			}
			return
		}
	}
	fn := &ir.Func{Kind: ir.Fragment, Notation: ir.Steps, Source: patch.Source, Library: u.library, Conventions: u.conventions}
	fn.Header = patch.Source.To(source.Span{End: patch.Source.Start})
	fn.Clause = &ir.Clause{Span: patch.Source}
	for _, c := range u.clauses {
		if c.Span.Contains(patch.Source) {
			fn.Clause, fn.Name, fn.Title = c.Clause, c.Title, c.Title
		}
	}
	l.prog.Funcs = append(l.prog.Funcs, fn)
}

// index enters a Func under its name.
func (l *linker) index(fn *ir.Func, headers map[string]*ir.Func) {
	p := l.prog
	switch fn.Kind {
	case ir.Operation, ir.Shorthand:
		if old := p.Operations[fn.Name]; old == nil || old.Notation == ir.SignatureOnly && fn.Notation != ir.SignatureOnly {
			p.Operations[fn.Name] = fn
		}
	case ir.ConcreteMethod, ir.InternalMethod:
		m := p.Methods[fn.Name]
		if m == nil {
			m = &ir.Method{Name: fn.Name}
			p.Methods[fn.Name] = m
		}
		if isAbstract(fn) {
			m.Abstracts = append(m.Abstracts, fn)
		} else {
			m.Concretes = append(m.Concretes, fn)
		}
	case ir.DirectedCase:
		d := p.Directed[fn.Name]
		if d == nil {
			d = &ir.Directed{Name: fn.Name, Header: headers[fn.Name]}
			if d.Header == nil {
				d.Header = &ir.Func{
					Name: fn.Name, Title: fn.Name, Kind: fn.Kind, Clause: fn.Clause, Header: fn.Header,
					Params: fn.Params, Library: fn.Library, Conventions: fn.Conventions,
				}
			}
			p.Directed[fn.Name] = d
		}
		adoptHeader(fn, d.Header)
		if fn.Forms == nil {
			d.Default = fn
		} else {
			d.Cases = append(d.Cases, fn)
		}
	}
}
